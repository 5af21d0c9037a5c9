using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Incidents;
using HydrantDispatch.Worker.Incidents.Cap;
using HydrantDispatch.Worker.Incidents.Desk;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Host;

internal static class IncidentServices
{
    /// <summary>
    /// Decisions come one at a time, but several messages wait in line while another's plan is being published.
    /// </summary>
    private const int SeveralAtOnce = 8;

    public static IServiceCollection AddIncidents(this IServiceCollection services, Policies policies)
    {
        services
            .AddSingleton(policies)
            .AddSingleton<SnapshotReader>()
            .AddSingleton<GuardedPlanner>()
            .AddSingleton<Reviewer>()
            .AddSingleton<Outbox>()
            .AddSingleton<Dispatcher>()
            .AddSingleton<OutageStore>()
            .AddSingleton<ReadingStore>()
            .AddSingleton<StatusChanges>()
            .AddSingleton<CrewReports>()
            .AddSingleton<WhatIf>()
            .AddSingleton<ClosurePreview>()
            .AddSingleton<Amendments>()
            .AddSingleton<RejectedReports>()
            .AddSingleton<CapAlerts>()
            .AddSingleton<WarmUp>();

        services.AddSingleton(provider =>
            ToReports(provider.GetRequiredService<Dispatcher>(), provider.GetRequiredService<RejectedReports>())
        );
        services.AddWith<Dispatcher, Subscription>(ToCloses);

        SourceTaken ReadTaken(Fields fields) => IncidentMessages.Taken(fields, policies.TimeZone);
        services.AddWith<CrewReports, Subscription>(crews =>
            Subscription.InOrder(Exchanges.SourceTaken, ReadTaken, (taken, ending) =>
                crews.RecordAsync(taken, by: null, ending)
            )
        );
        services.AddWith<CrewReports, Subscription>(crews =>
            Subscription.InOrder(Exchanges.SourceBlocked, IncidentMessages.Blocked, (block, ending) =>
                crews.RecordAsync(block, by: null, ending)
            )
        );

        HydrantStatusChanged ReadHydrantStatus(Fields fields) =>
            IncidentMessages.HydrantStatus(fields, policies.TimeZone);
        services.AddWith<StatusChanges, Subscription>(changes =>
            Subscription.InOrder(Exchanges.HydrantStatusChanged, ReadHydrantStatus, changes.ReceiveAsync)
        );

        PipeStatusChanged ReadPipeStatus(Fields fields) => IncidentMessages.PipeStatus(fields, policies.TimeZone);
        services.AddWith<StatusChanges, Subscription>(changes =>
            Subscription.InOrder(Exchanges.PipeStatusChanged, ReadPipeStatus, changes.ReceiveAsync)
        );

        SupplyMeasured ReadSupply(Fields fields) => IncidentMessages.Supply(fields, policies.TimeZone);
        services.AddWith<StatusChanges, Subscription>(changes =>
            Subscription.InOrder(Exchanges.SupplyMeasured, ReadSupply, changes.ReceiveAsync)
        );

        services.AddWith<Outbox, RecurringJob>(outbox =>
            new("sweeping the outbox", outbox.SweepAsync, RecurringJob.Every(TimeSpan.FromSeconds(1)))
        );
        services.AddWith<OutageStore, RecurringJob>(outages =>
            new("ending outages", outages.EndDueAsync, RecurringJob.Every(TimeSpan.FromSeconds(1)))
        );
        services.AddWith<Reviewer, RecurringJob>(reviewer =>
            new("reviewing open incidents", reviewer.ReviewIfDueAsync, reviewer.WaitAsync)
        );
        return services;
    }

    private static Subscription ToReports(Dispatcher dispatcher, RejectedReports rejections)
    {
        Task AnswerAsync(IncidentReported report, CancellationToken ending) =>
            dispatcher.ReportAsync(report, by: null, ending);

        var reports = Subscription.To(
            Exchanges.IncidentReported,
            IncidentMessages.Reported,
            AnswerAsync,
            SeveralAtOnce
        );
        return reports with { OnRejected = rejections.KeepAsync };
    }

    private static Subscription ToCloses(Dispatcher dispatcher)
    {
        Task AnswerAsync(IncidentClosed close, CancellationToken ending) =>
            dispatcher.CloseAsync(close.IncidentId, by: null, ending);

        return Subscription.To(Exchanges.IncidentClosed, IncidentMessages.Closed, AnswerAsync, SeveralAtOnce);
    }

    private static void AddWith<TUsed, TAdded>(this IServiceCollection services, Func<TUsed, TAdded> make)
        where TUsed : notnull
        where TAdded : class => services.AddSingleton(provider => make(provider.GetRequiredService<TUsed>()));
}
