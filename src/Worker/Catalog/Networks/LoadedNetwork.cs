using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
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
    private readonly SharedTimeline _live = new(usual);

    // Its own, so that a nightly run, which stays with the moment of its start, never sets back the live one.
    private readonly SharedTimeline _peak = new(usual);

    private readonly ConditionalWeakTable<HydraulicModel, ConcurrentStack<WhatIfSolver>> _idleSolvers = [];
    private readonly ConditionalWeakTable<HydraulicModel, MainsLayout> _layouts = [];

    private AgedMargins? _aged;

    public TappedNetwork Tapped => tapped;

    public Terrain Terrain => terrain;

    public CalibrationInUse? Calibration => calibration;

    /// <summary>They widen, day by day, as the calibration ages.</summary>
    public PressureMargins MarginsAt(DateTimeOffset now)
    {
        if (calibration is null)
        {
            return PressureMargins.Uncalibrated;
        }

        var days = (now - calibration.At).Days;
        var aged = _aged;
        if (aged?.Days != days)
        {
            aged = new AgedMargins(days, calibration.Margins.Aged(TimeSpan.FromDays(days)));
            _aged = aged;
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
