using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Messaging;
using HydrantDispatch.Worker.Precompute;
using Npgsql;

namespace HydrantDispatch.Worker.Host;

internal static class PrecomputeServices
{
    /// <summary>Keeps the pieces' connections well within the pool that live fires share.</summary>
    private const int MostAtOnce = 32;

    public static IServiceCollection AddPrecompute(this IServiceCollection services, IConfiguration settings) =>
        services
            .AddSingleton(NightlyOptions.Read(settings))
            .AddSingleton<PieceSolver>()
            .AddSingleton<PieceWorker>()
            .AddSingleton<PieceSender>()
            .AddSingleton(provider => new NightlySchedule(
                provider.GetRequiredService<NpgsqlDataSource>(),
                provider.GetRequiredService<NightlyOptions>(),
                provider.GetRequiredService<Policies>().TimeZone
            ))
            .AddSingleton(provider =>
                Subscription.To(
                    PieceSender.Exchange,
                    PieceSender.ReadPieceId,
                    provider.GetRequiredService<PieceWorker>().DoAsync,
                    Math.Min(Environment.ProcessorCount, MostAtOnce)
                )
            )
            .AddSingleton(StartingRuns)
            .AddSingleton(provider => new RecurringJob(
                "pruning nightly runs",
                provider.GetRequiredService<NightlySchedule>().PruneAsync,
                RecurringJob.Every(TimeSpan.FromMinutes(1))
            ))
            .AddSingleton(provider => new RecurringJob(
                "handing out nightly pieces",
                provider.GetRequiredService<PieceSender>().SendDueAsync,
                RecurringJob.Every(TimeSpan.FromSeconds(1))
            ));

    private static RecurringJob StartingRuns(IServiceProvider provider)
    {
        var schedule = provider.GetRequiredService<NightlySchedule>();
        var time = provider.GetRequiredService<TimeProvider>();
        return new RecurringJob(
            "starting the nightly run",
            cancellation => schedule.StartIfDueAsync(time.GetUtcNow(), cancellation),
            RecurringJob.Every(TimeSpan.FromSeconds(5))
        );
    }
}
