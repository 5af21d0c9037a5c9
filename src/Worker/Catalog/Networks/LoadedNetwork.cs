using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Platform;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>The moment at which a network is wanted.</summary>
/// <param name="AtPeak">
/// Its hour of highest demand instead, with no fire and no measurement, but with the outages of that moment.
/// </param>
internal readonly record struct SupplyMoment(DateTimeOffset Instant, bool AtPeak = false);

/// <summary>What a calibration has found, beside the fitted model itself.</summary>
internal sealed record CalibrationInUse(DateTimeOffset At, PressureMargins Margins, double? BranchLossM);

/// <summary>
/// One generation of a network, tapped by its hydrants and run through its days. Safe to share between threads.
/// </summary>
internal sealed class LoadedNetwork(
    TappedNetwork tapped,
    UsualSupply usual,
    Terrain terrain,
    CalibrationInUse? calibration
)
{
    private const int DaysInWeek = 7;

    private readonly SharedTimeline _live = new(usual);

    // Its own, so that a nightly run, which stays with the moment of its start, never sets back the live one.
    private readonly SharedTimeline _peak = new(usual);

    private readonly ConditionalWeakTable<HydraulicModel, ConcurrentStack<WhatIfSolver>> _idleSolvers = [];
    private readonly ConditionalWeakTable<HydraulicModel, MainsLayout> _layouts = [];

    /// <summary>By whether they are for the peak.</summary>
    private readonly ConcurrentDictionary<bool, AgedMargins> _aged = [];

    public TappedNetwork Tapped => tapped;

    public Terrain Terrain => terrain;

    public CalibrationInUse? Calibration => calibration;

    public IReadOnlyList<ProtectedBuilding> Buildings { get; init; } = [];

    /// <summary>
    /// The age of the calibration. For the peak it is rounded up to whole weeks, which errs on the safe side and lets a
    /// nightly result stand from one night to the next.
    /// </summary>
    public int MarginDaysAt(SupplyMoment moment)
    {
        var days = calibration is null ? 0 : Math.Max((moment.Instant - calibration.At).Days, 0);
        return moment.AtPeak ? (days + DaysInWeek - 1) / DaysInWeek * DaysInWeek : days;
    }

    /// <summary>They widen as the calibration ages.</summary>
    public PressureMargins MarginsAt(SupplyMoment moment)
    {
        if (calibration is null)
        {
            return PressureMargins.Uncalibrated;
        }

        var days = MarginDaysAt(moment);
        var aged = _aged.GetValueOrDefault(moment.AtPeak);
        if (aged?.Days != days)
        {
            aged = new AgedMargins(days, calibration.Margins.Aged(TimeSpan.FromDays(days)));
            _aged[moment.AtPeak] = aged;
        }

        return aged.Margins;
    }

    /// <summary>
    /// Mostly one solve. The first time after a start, or an outage dated back, it can be a run of days.
    /// </summary>
    public Task<HydraulicState> StateAsync(NetworkStamp stamp, SupplyMoment moment, CancellationToken stopping)
    {
        if (moment.AtPeak)
        {
            var outages = new SupplyHistory(stamp.LinkChanges, []);
            return _peak.AskAsync(timeline => timeline.AtPeak(moment.Instant, outages, stopping));
        }

        var uses = stamp.Uses.Where(use => tapped.NodeOfHydrant.ContainsKey(use.SourceId));
        var history = new SupplyHistory(stamp.LinkChanges, [.. uses.Select(ToFireUse)]) { Readings = stamp.Readings };
        return _live.AskAsync(timeline => timeline.At(moment.Instant, history, stopping));
    }

    public MainsLayout LayoutOf(HydraulicModel model) => _layouts.GetValue(model, key => new MainsLayout(key.Network));

    public WhatIfSolver Borrow(HydraulicModel model) =>
        _idleSolvers.GetOrCreateValue(model).TryPop(out var solver) ? solver : new WhatIfSolver(model);

    public void Return(WhatIfSolver solver)
    {
        Telemetry.Solves.Add(solver.TakeSolveCount());
        _idleSolvers.GetOrCreateValue(solver.Model).Push(solver);
    }

    private FireUse ToFireUse(SourceUse use) =>
        new(new Draw(tapped.NodeOfHydrant[use.SourceId], use.FlowLpm), use.Since, use.Until);

    private sealed record AgedMargins(int Days, PressureMargins Margins);

    /// <summary>Answers one question at a time, off the asker's thread, which can therefore stop waiting.</summary>
    private sealed class SharedTimeline(UsualSupply usual)
    {
        private readonly SupplyTimeline _timeline = new(usual);
        private readonly TaskFactory _inTurn = new(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);

        public Task<HydraulicState> AskAsync(Func<SupplyTimeline, HydraulicState> question) =>
            _inTurn.StartNew(() => question(_timeline));
    }
}
