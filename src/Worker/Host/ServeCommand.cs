using System.CommandLine;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Host.Web;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Microsoft.Extensions.Logging.Console;

namespace HydrantDispatch.Worker.Host;

internal static class ServeCommand
{
    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Urls"] = "http://127.0.0.1:8080",
        ["Logging:LogLevel:Microsoft"] = "Warning",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
        ["Logging:Console:LogToStandardErrorThreshold"] = "Trace",
        ["Logging:Console:QueueFullMode"] = "DropWrite",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffZ ",
    };

    public static Command Create()
    {
        var command = new Command("serve", "Runs the worker, with its HTTP interface, until it is stopped.");
        command.SetAction(
            async (parsed, stopping) =>
            {
                await using var app = Build(Settings.Load(parsed));
                var worker = app.Services.GetRequiredService<WorkerService>();
                await app.RunAsync(stopping);
                if (worker.ExecuteTask is { IsFaulted: true } failed)
                {
                    await failed;
                }
            }
        );
        return command;
    }

    private static WebApplication Build(IConfiguration settings)
    {
        var builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Configuration.Sources.Clear();
        builder
            .Configuration.AddInMemoryCollection(Defaults)
            .AddConfiguration(settings)
            .AddEnvironmentVariables("ASPNETCORE_");
        builder.WebHost.UseKestrelHttpsConfiguration();

        builder
            .Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10))
            .AddSingleton(TimeProvider.System)
            .AddSingleton(Postgres.CreateWorkerPool(settings))
            .AddSingleton<DatabaseWatch>()
            .AddSingleton<SchemaState>()
            .AddSingleton(new Broker(settings))
            .AddSingleton<Publisher>()
            .AddSingleton<BrokerWatch>()
            .AddSingleton<Inbox>()
            .AddSingleton<NetworkCache>()
            .AddSingleton<StreetCache>()
            .AddSingleton<Readiness>()
            .AddSingleton<WorkerService>()
            .AddHostedService(provider => provider.GetRequiredService<WorkerService>())
            .AddIncidents(new Policies(settings))
            .AddRetention(settings)
            .AddPrecompute(settings)
            .AddWeb(settings)
            .AddMonitoring(settings)
            .AddSystemd()
            // The builder and systemd's support each choose a format in code, which would beat the setting.
            .Configure<ConsoleLoggerOptions>(console =>
                console.FormatterName = settings["Logging:Console:FormatterName"] ?? console.FormatterName
            )
            .Configure<JsonConsoleFormatterOptions>(json => json.TimestampFormat = json.TimestampFormat?.TrimEnd());

        var app = builder.Build();
        app.MapWeb();
        app.MapMetrics();
        Readiness.MapHealth(app);
        return app;
    }
}
