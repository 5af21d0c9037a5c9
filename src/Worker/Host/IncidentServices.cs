using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Host;

internal static class IncidentServices
{
    /// <summary>Turns come one at a time, but several messages wait in line while another's plan is being published.</summary>
    private const int Concurrency = 8;

    public static IServiceCollection AddIncidents(this IServiceCollection services, Policies policies) =>
        services
            .AddSingleton(policies)
            .AddSingleton<Replanner>()
            .AddSingleton<Recheck>()
            .AddSingleton<Reviewer>()
            .AddSingleton<Outbox>()
            .AddSingleton<Dispatcher>()
            .AddSingleton<OutageStore>()
            .AddSingleton<StatusChanges>()
            .AddSingleton<WhatIf>()
            .AddSingleton<WarmUp>()
            .AddSingleton(provider =>
                Subscription.To(
                    Exchanges.IncidentReported,
                    IncidentMessages.Reported,
                    provider.GetRequiredService<Dispatcher>().ReportAsync,
                    Concurrency
                )
            )
            .AddSingleton(provider =>
                Subscription.To(
                    Exchanges.IncidentClosed,
                    IncidentMessages.Closed,
                    provider.GetRequiredService<Dispatcher>().CloseAsync,
                    Concurrency
                )
            )
            // One at a time, so that changes that carry no time are applied in the order sent.
            .AddSingleton(provider =>
                Subscription.To(
                    Exchanges.HydrantStatusChanged,
                    fields => IncidentMessages.HydrantStatus(fields, policies.TimeZone),
                    (change, cancellation) =>
                        provider
                            .GetRequiredService<StatusChanges>()
                            .ChangeAsync(change, StatusChanges.ByMessage, cancellation),
                    concurrency: 1
                )
            )
            .AddSingleton(provider =>
                Subscription.To(
                    Exchanges.PipeStatusChanged,
                    fields => IncidentMessages.PipeStatus(fields, policies.TimeZone),
                    (change, cancellation) =>
                        provider
                            .GetRequiredService<StatusChanges>()
                            .ChangeAsync(change, StatusChanges.ByMessage, cancellation),
                    concurrency: 1
                )
            )
            .AddSingleton(provider => new RecurringJob(
                "sweeping the outbox",
                provider.GetRequiredService<Outbox>().SweepAsync,
                RecurringJob.Every(TimeSpan.FromSeconds(1))
            ))
            .AddSingleton(provider => new RecurringJob(
                "reviewing open incidents",
                provider.GetRequiredService<Reviewer>().ReviewAsync,
                provider.GetRequiredService<Reviewer>().WaitAsync
            ));
}
