using System.Text.Json.Serialization;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Incidents.Cab;
using HydrantDispatch.Worker.Incidents.Desk;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Access;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using HydrantDispatch.Worker.Precompute;
using HydrantDispatch.Worker.Precompute.Api;
using Microsoft.AspNetCore.ResponseCompression;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>Who is calling, and what the console must know of this installation.</summary>
internal sealed record Caller(
    string Name,
    Role Role,
    string TimeZone,
    string? BackgroundTileUrl,
    string? BackgroundAttribution,
    bool Article3
);

internal static class WebServices
{
    /// <summary>Leaves file descriptors for the database and the broker.</summary>
    private const int MostConnections = 2000;

    public static IServiceCollection AddWeb(this IServiceCollection services, IConfiguration settings) =>
        services
            .AddSingleton(Settings.Bind<ApiOptions>(settings.GetSection("Api")))
            .AddSingleton(Settings.Bind<MapOptions>(settings.GetSection("Map")))
            .AddSingleton<SecurityHeaders>()
            .AddSingleton<Problems>()
            .AddSingleton<KeyRing>()
            .AddSingleton<KeyCheck>()
            .AddSingleton<ChangeFeed>()
            .AddSingleton(provider => new RecurringJob(
                "listening for changes",
                provider.GetRequiredService<ChangeFeed>().ListenAsync,
                RecurringJob.Every(TimeSpan.FromSeconds(1))
            ))
            .Configure<KestrelServerOptions>(server =>
            {
                server.AddServerHeader = false;
                server.Limits.MaxRequestBodySize = Fields.MostBytes;
                server.Limits.MaxConcurrentConnections = MostConnections;
            })
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.Encoder = Output.JsonOptions.Encoder;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.Converters.Add(Output.JsonOptions.Converters.Single());
            })
            .AddResponseCompression(compression =>
            {
                // No answer holds a secret that its size could give away.
                compression.EnableForHttps = true;
                compression.MimeTypes = [.. ResponseCompressionDefaults.MimeTypes, Tiles.ContentType];
            })
            .AddApiDescription();

    public static void MapWeb(this WebApplication app)
    {
        app.UseResponseCompression()
            .UseMiddleware<SecurityHeaders>()
            .UseMiddleware<Problems>()
            .UseRoutingOnRawPath()
            .UseMiddleware<KeyCheck>();
        app.MapOpenApi($"{ApiOptions.Prefix}/openapi.json");

        var api = app.MapGroup(ApiOptions.Prefix).WithProblems();
        api.MapGet("/me", Describe).WithTags("Access").WithSummary("The caller's key, and the console's settings");
        api.MapGet("/events", (ApiKey key, ChangeFeed feed, HttpResponse response) =>
            {
                // nginx would otherwise hold the events back until its buffer is full.
                response.Headers["X-Accel-Buffering"] = "no";
                return TypedResults.ServerSentEvents(feed.Open(key));
            })
            .WithTags("Events")
            .WithSummary("Changes made by any worker");

        var lanes = new RouteLanes(api);
        IncidentRoutes.Map(lanes);
        FireRoutes.Map(lanes);
        DeskRoutes.Map(lanes);
        CabRoutes.Map(lanes);
        TruckKeys.Map(lanes);
        WhatIfRoutes.Map(lanes);
        SourceRoutes.Map(lanes);
        NetworkRoutes.Map(lanes);
        OutageRoutes.Map(lanes);
        SearchRoutes.Map(lanes);
        EvidenceRoutes.Map(lanes);
        DistrictRoutes.Map(lanes);
        PrePlanRoutes.Map(lanes);
        Tiles.Map(lanes.Tiles.WithTags("Console"));
        ConsoleFiles.Map(app);
    }

    private static Caller Describe(ApiKey key, Policies policies, MapOptions map, NightlyOptions nightly)
    {
        // A browser knows a time zone only by its IANA name.
        var zone = policies.TimeZone.Id;
        var ianaZone = TimeZoneInfo.TryConvertWindowsIdToIanaId(zone, out var converted) ? converted : zone;
        return new Caller(
            key.Name,
            key.Role,
            ianaZone,
            map.BackgroundTileUrl,
            map.BackgroundAttribution,
            nightly.Article3
        );
    }
}
