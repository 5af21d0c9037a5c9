using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Outages;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Records an outage, its end or a measurement, and has the open plans reviewed.</summary>
internal sealed class StatusChanges(OutageStore outages, ReadingStore readings, Reviewer reviewer)
{
    /// <summary>Who made a change that came over the broker.</summary>
    private const string ByMessage = "message";

    /// <summary>Returns when the crews that it makes unsafe have their new plans.</summary>
    public async Task ChangeAsync(HydrantStatusChanged change, string by, CancellationToken cancellation)
    {
        await outages.RecordAsync(change, by, cancellation);
        await reviewer.ReviewAsync(cancellation);
    }

    /// <inheritdoc cref="ChangeAsync(HydrantStatusChanged, string, CancellationToken)"/>
    public async Task ChangeAsync(PipeStatusChanged change, string by, CancellationToken cancellation)
    {
        await outages.RecordAsync(change, by, cancellation);
        await reviewer.ReviewAsync(cancellation);
    }

    /// <inheritdoc cref="ChangeAsync(HydrantStatusChanged, string, CancellationToken)"/>
    public async Task ChangeAsync(SupplyMeasured measured, string by, CancellationToken cancellation)
    {
        await readings.RecordWholeAsync(measured, by, cancellation);
        await reviewer.ReviewAsync(cancellation);
    }

    /// <summary>Does not wait for the review, since the next message may be another outage.</summary>
    public async Task ReceiveAsync(HydrantStatusChanged change, CancellationToken cancellation)
    {
        await outages.RecordAsync(change, ByMessage, cancellation);
        reviewer.Wake();
    }

    /// <inheritdoc cref="ReceiveAsync(HydrantStatusChanged, CancellationToken)"/>
    public async Task ReceiveAsync(PipeStatusChanged change, CancellationToken cancellation)
    {
        await outages.RecordAsync(change, ByMessage, cancellation);
        reviewer.Wake();
    }

    /// <inheritdoc cref="ReceiveAsync(HydrantStatusChanged, CancellationToken)"/>
    public async Task ReceiveAsync(SupplyMeasured measured, CancellationToken cancellation)
    {
        await readings.RecordSoundAsync(measured, ByMessage, cancellation);
        reviewer.Wake();
    }
}
