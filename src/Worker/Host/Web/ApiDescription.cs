using System.Text.Json;
using Microsoft.OpenApi;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>What the OpenAPI document cannot learn from the routes themselves.</summary>
internal static class ApiDescription
{
    private const string Scheme = "key";

    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options =>
            options
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info = new OpenApiInfo { Title = "HydrantDispatch", Version = "1" };
                        document.Servers = [];
                        document.AddComponent<IOpenApiSecurityScheme>(
                            Scheme,
                            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                        );
                        document.Security =
                        [
                            new OpenApiSecurityRequirement
                            {
                                [new OpenApiSecuritySchemeReference(Scheme, document)] = [],
                            },
                        ];
                        return Task.CompletedTask;
                    }
                )
                .AddOperationTransformer(
                    (operation, _, _) =>
                    {
                        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
                        {
                            parameter.Name = JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);

                            // Routes take these as text, to say in their own words what is wrong with one.
                            (parameter.Schema, parameter.Required) = parameter.Name switch
                            {
                                "limit" => (new OpenApiSchema { Type = JsonSchemaType.Integer }, false),
                                "inService" => (new OpenApiSchema { Type = JsonSchemaType.Boolean }, false),
                                "lat" or "lon" => (new OpenApiSchema { Type = JsonSchemaType.Number }, true),
                                _ => (parameter.Schema, parameter.Required),
                            };
                        }

                        return Task.CompletedTask;
                    }
                )
        );

    public static RouteGroupBuilder WithProblems(this RouteGroupBuilder routes)
    {
        foreach (var status in (int[])[400, 401, 403, 404, 429, 503])
        {
            routes.ProducesProblem(status);
        }

        return routes;
    }
}
