using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Tests.Samples;
using HydrantDispatch.Worker.Leakage;

namespace HydrantDispatch.Tests.Leakage;

/// <summary>Holds the study's shortcut against the sample town, rated again with its sources really lowered.</summary>
public sealed class LoweredHeadTests
{
    private static readonly string Model = MappedTown.Read("town.inp");
    private static readonly Policy Policy = new();

    private static readonly HydrantTap[] Taps =
    [
        .. Enumerable.Range(1, 500).Select(number => new HydrantTap($"H{number}", $"J{5 * number}", null, null)),
    ];

    [Fact]
    public void The_hydrants_that_fail_are_those_of_a_solve_with_lowered_heads()
    {
        var row = Study(Model, targetM: 30);
        var safeFallM = row.PressureM!.Value - row.LowestPressureM!.Value;

        Assert.InRange(row.WouldFail!.Length, 5, 100);
        Assert.Equal(row.FailAlready!.Order(), Failing(Model, fallM: 0));
        Assert.Equal(row.FailAlready!.Concat(row.WouldFail).Order(), Failing(Model, row.PressureM.Value - 30));
        Assert.Equal(row.FailAlready!.Order(), Failing(Model, safeFallM));
        Assert.Contains(row.LimitingHydrant!, Failing(Model, safeFallM + 0.02));
    }

    [Fact]
    public void Where_the_models_leaks_follow_pressure_it_errs_on_the_safe_side()
    {
        var emitters = string.Concat(Taps.Select(tap => $"{tap.TapJunction} 0.04\n"));
        var leaky = Model.Replace("[END]", $"[EMITTERS]\n{emitters}[END]", StringComparison.Ordinal);
        var row = Study(leaky, targetM: 25);

        var lost = Failing(leaky, row.PressureM!.Value - 25).Except(row.FailAlready!).ToHashSet();

        Assert.ProperSubset(row.WouldFail!.ToHashSet(), lost);
        Assert.NotEmpty(lost);
    }

    /// <summary>With the whole town as one area.</summary>
    private static AreaSaving Study(string inp, double targetM)
    {
        var town = new Town { Hydrants = [.. Taps.Select(tap => new TownHydrant(tap.Id, default, Policy))] };
        var solved = town.SolvedOn("town", Tapped(inp), _ => new MapPoint(0, 0), default);
        var file = LeakageFileTests.Read("area,leakage_m3d\nE0N0,1000");
        return Assert.Single(new SavingStudy(solved, new Squares(100, 100), targetM, 2.7).Run(file));
    }

    /// <summary>As the nightly run and compare rate them.</summary>
    private static IEnumerable<string> Failing(string inp, double fallM)
    {
        var lowered = inp.Replace(
                "\nR1 74\n",
                FormattableString.Invariant($"\nR1 {74 - fallM}\n"),
                StringComparison.Ordinal
            )
            .Replace("\nT1 95 ", FormattableString.Invariant($"\nT1 {95 - fallM} "), StringComparison.Ordinal);
        var tapped = Tapped(lowered);
        var peak = DayRun.Simulate(new HydraulicModel(tapped.Network)).Peak;
        var mains = new Mains(new WhatIfSolver(peak.Model), peak);
        var draws = tapped.NodeOfHydrant.Select(tap => new FireDraw(
            tap.Key,
            mains,
            tap.Value,
            Policy.FlowLpm,
            Policy.ThresholdM
        ));
        return Capacity.Of(mains, [.. draws]).Where(one => !one.PassesAlone).Select(one => one.FireDraw.Id).Order();
    }

    private static TappedNetwork Tapped(string inp) => new(InpReader.Read(inp).Network, Taps);
}
