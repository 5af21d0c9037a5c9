using System.Diagnostics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>How far the answering of one report has got. Its deadline runs from its first turn.</summary>
internal sealed class AnswerAttempt(IncidentReported report)
{
    private readonly Stopwatch _spent = new();

    public IncidentReported Report => report;

    /// <inheritdoc cref="FireReported.AmendsVersion"/>
    public int? AmendsVersion { get; init; }

    /// <summary>Null for a report that came as a message.</summary>
    public IncidentAction? Action { get; init; }

    public TimeSpan Deadline { get; private set; }

    public int TimesOvertaken { get; set; }

    /// <summary>It has been found short of sources within the search radius.</summary>
    public bool WantsFarSources { get; set; }

    /// <summary>The networks that were not ready in its first turn.</summary>
    public Task? Pending { get; set; }

    public bool HasWaited => Pending is not null;

    public IReadOnlyList<Outgoing>? Outgoing { get; set; }

    public TimeSpan TimeLeft => _spent.Elapsed < Deadline ? Deadline - _spent.Elapsed : TimeSpan.Zero;

    /// <summary>Having waited, or been overtaken, is no reason to go out unchecked.</summary>
    public TimeSpan TimeToDecide => TimeLeft > Deadline / 4 ? TimeLeft : Deadline / 4;

    public void Start(TimeSpan deadline)
    {
        Deadline = deadline;
        _spent.Start();
    }

    public async Task WaitForNetworksAsync(CancellationToken cancellation)
    {
        var pending = Pending ?? Task.CompletedTask;
        await pending.WaitAsync(TimeLeft, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
