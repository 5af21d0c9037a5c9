using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Leakage;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

internal sealed record MeanPressure(MapPoint Position, double PressureM);

internal sealed record TownHydrant(string Id, MapPoint Position, Policy Policy)
{
    /// <summary>Null where it taps no modelled main, and so cannot be checked.</summary>
    public Headroom? Headroom { get; init; }
}

/// <summary>A town's pressures and hydrants on one map, whether they were stored or came from files.</summary>
internal sealed record Town
{
    private const int ManyHydrants = 5_000;

    public bool IsInDegrees { get; init; } = true;

    /// <summary>The metres in one unit of the map, east and north; null where there is no model.</summary>
    public MapPoint? UnitM { get; init; }

    public DistrictAreas? Districts { get; init; }

    public IReadOnlyList<MeanPressure> Logged { get; init; } = [];

    /// <summary>At each junction, over the model's heaviest day.</summary>
    public IReadOnlyList<MeanPressure> Modelled { get; init; } = [];

    public IReadOnlyList<TownHydrant> Hydrants { get; init; } = [];

    /// <summary>Runs the model, and opens each hydrant alone at its hour of highest demand.</summary>
    /// <param name="name">Of the model, for an error.</param>
    /// <param name="positionOf">A junction's, if it has one.</param>
    public Town SolvedOn(
        string name,
        TappedNetwork tapped,
        Func<Node, MapPoint?> positionOf,
        CancellationToken cancellation
    )
    {
        var day = DayRun.Simulate(new HydraulicModel(tapped.Network), cancellation);
        if (!day.Peak.Converged)
        {
            throw new UserException($"{name}: the network does not balance at its hour of highest demand");
        }

        var mains = new Mains(new WhatIfSolver(day.Model), day.Peak);
        FireDraw[] draws =
        [
            .. from hydrant in Hydrants
            where tapped.NodeOfHydrant.ContainsKey(hydrant.Id)
            let node = tapped.NodeOfHydrant[hydrant.Id]
            select new FireDraw(hydrant.Id, mains, node, hydrant.Policy.FlowLpm, hydrant.Policy.ThresholdM),
        ];
        new Progress(isLong: draws.Length > ManyHydrants).Step($"opening {draws.Length:N0} hydrants, one by one");
        var headrooms = Headroom.Of(mains, draws, cancellation).ToDictionary(headroom => headroom.HydrantId);

        // A junction with no pressure, as on a pump's suction side, leaks nothing.
        HydraulicState[] hours = [.. day.Hours.Where(hour => hour.Converged)];
        var modelled =
            from node in tapped.Untapped.Nodes.Index()
            where node.Item is Junction
            let position = positionOf(node.Item)
            let meanM = hours.Average(hour => hour.PressureM(node.Index))
            where position is not null && meanM > 0
            select new MeanPressure(position.Value, meanM.Value);
        return this with
        {
            Modelled = [.. modelled],
            Hydrants =
            [
                .. Hydrants.Select(hydrant => hydrant with { Headroom = headrooms.GetValueOrDefault(hydrant.Id) }),
            ],
        };
    }
}
