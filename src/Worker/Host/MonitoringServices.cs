using HydrantDispatch.Worker.Platform;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace HydrantDispatch.Worker.Host;

internal static class MonitoringServices
{
    /// <summary>
    /// Metrics are always there to be scraped. Nothing is sent anywhere unless the standard variable names a collector.
    /// </summary>
    public static IServiceCollection AddMonitoring(this IServiceCollection services, IConfiguration settings)
    {
        var telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("hydrant-dispatch").AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Telemetry.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                    .AddPrometheusExporter()
            );
        if (!string.IsNullOrWhiteSpace(settings["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name)).UseOtlpExporter();
        }

        return services
            .AddSingleton<Gauges>()
            .AddSingleton(provider => new RecurringJob(
                "reading the gauges",
                provider.GetRequiredService<Gauges>().ReadAsync,
                RecurringJob.Every(TimeSpan.FromSeconds(5))
            ));
    }

    /// <summary>
    /// Keys are in the database, and metrics matter most when that is away, so this needs none. It shows no id or
    /// place.
    /// </summary>
    public static void MapMetrics(this WebApplication app) => app.MapPrometheusScrapingEndpoint().DisableHttpMetrics();
}
