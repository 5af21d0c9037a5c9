using System.Text.Json;
using Microsoft.OpenApi;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>What the OpenAPI document cannot learn from the routes themselves.</summary>
internal static class ApiDescription
{
    private const string Scheme = "key";

    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options =>
        {
            options.AddDocumentTransformer((document, _, _) => DescribeDocument(document));
            options.AddOperationTransformer((operation, _, _) => DescribeParameters(operation));
        });

    public static RouteGroupBuilder WithProblems(this RouteGroupBuilder routes)
    {
        foreach (var status in (int[])[400, 401, 403, 404, 429, 503])
        {
            routes.ProducesProblem(status);
        }

        return routes;
    }

    private static Task DescribeDocument(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo { Title = "HydrantDispatch", Version = "1" };
        document.Servers = [];

        var bearer = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent<IOpenApiSecurityScheme>(Scheme, bearer);
        var reference = new OpenApiSecuritySchemeReference(Scheme, document);
        document.Security = [new OpenApiSecurityRequirement { [reference] = [] }];
        return Task.CompletedTask;
    }

    private static Task DescribeParameters(OpenApiOperation operation)
    {
        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            parameter.Name = JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);
            parameter.Required |= parameter.Name is "lat" or "lon" or "q";
            if (TrueType(parameter.Name) is { } type)
            {
                parameter.Schema = new OpenApiSchema { Type = type };
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>Routes take these as text, to say in their own words what is wrong with one.</summary>
    private static JsonSchemaType? TrueType(string parameter) =>
        parameter switch
        {
            "limit" => JsonSchemaType.Integer,
            "inService" => JsonSchemaType.Boolean,
            "lat" or "lon" => JsonSchemaType.Number,
            _ => null,
        };
}
