using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>The hydraulic work of one piece, at the hour of highest demand and with no fire open. It touches no server.</summary>
internal sealed class PieceAnalysis(
    Piece piece,
    PieceMap map,
    Policy policy,
    NetworkView networks,
    CancellationToken cancellation
)
{
    /// <summary>The fire flow for the population, which can take ten hydrants, is tried in every fourth cell each way.</summary>
    private const int FireFlowSampling = 4;

    private readonly RememberingCheck _check = new(policy.ForbidNegativePressure, cancellation);
    private readonly HashSet<string> _out = [.. piece.SourcesOut];

    public PieceResult Run()
    {
        // A hydrant that taps no model cannot be rated, and has no place in a pre-plan.
        Located[] all =
        [
            .. from source in map.Sources
            let fireDraw = source.IsHydrant
                ? networks.DrawAt(source.Network, source.Id, policy.FlowLpm, policy.ThresholdM)
                : new FireDraw(source.Id, null, 0, policy.FlowLpm, policy.ThresholdM)
            where fireDraw is not null
            select new Located(source, fireDraw),
        ];
        Located[] usable = [.. all.Where(one => !_out.Contains(one.Source.Id))];
        var own = all.Where(one =>
                one.Source is { IsHydrant: true, InDistrict: true }
                && Square.At(one.Source.Location, Square.TileSpan) == piece.Tile
            )
            .ToDictionary(one => one.Source.Id);

        RatedHydrant[] ratings =
        [
            .. _check
                .Rate(own.Values.Select(one => one.FireDraw))
                .GroupBy(capacity => capacity.FireDraw.Mains!)
                .SelectMany(onMains => Judge(onMains.Key, [.. onMains], own)),
        ];
        (FireDraw, FireDraw)[] pairs =
        [
            .. from first in usable.Where(one => own.ContainsKey(one.Source.Id))
            from second in Around(first.Source.Location, Standards.NeighbourDistanceM, usable)
            where
                second.Source.IsHydrant
                && (!own.ContainsKey(second.Source.Id) || string.CompareOrdinal(first.Source.Id, second.Source.Id) < 0)
            select (first.FireDraw, second.FireDraw),
        ];
        var cells = map
            .Cells.Select(cell =>
                (Cell: cell, Near: Around(cell.Centre, Math.Max(policy.SearchRadiusM, policy.SitingDistanceM), usable))
            )
            .ToList();

        var neighbours = pairs
            .Select(pair => pair.Item2)
            .Concat(cells.SelectMany(cell => cell.Near.Take(policy.HydrantCount)).Select(one => one.FireDraw));
        _check.Probe(
            neighbours.Where(fireDraw => fireDraw.Mains is not null && !own.ContainsKey(fireDraw.Id)).Distinct(),
            Math.Max(policy.HydrantCount, 2) * policy.FlowLpm
        );
        _check.Anticipate(
            cells.SelectMany(cell =>
                new[] { policy.HydrantCount, FireFlowSources(cell.Cell) ?? 0 }.Select(count =>
                    Candidates(cell.Near).Take(count).ToArray()
                )
            )
        );

        PairRow[] failing =
        [
            .. _check
                .FailingPairs(pairs)
                .SelectMany(pair =>
                    new PairRow[]
                    {
                        new(pair.First.Id, pair.Second.Id, pair.PressureM),
                        new(pair.Second.Id, pair.First.Id, pair.PressureM),
                    }
                )
                .Where(row => own.ContainsKey(row.HydrantId)),
        ];
        return new PieceResult(
            ratings,
            failing,
            cells.ConvertAll(cell => Plan(cell.Cell, cell.Near)),
            [.. map.Pipes.SelectMany(Inspect)]
        );
    }

    /// <summary>Nearest first. The sort is stable, so ties stay in order of id, as in a live plan.</summary>
    private static Located[] Around(GeoPoint place, double radiusM, Located[] sources)
    {
        var (eastM, northM) = Geodesy.DegreeAt(place.Lat);
        return
        [
            .. sources
                .Where(one =>
                    Math.Abs(one.Source.Lat - place.Lat) * northM <= radiusM + 1
                    && Math.Abs(one.Source.Lon - place.Lon) * eastM <= 1.01 * radiusM
                )
                .Select(one => one with { DistanceM = place.MetresTo(one.Source.Location) })
                .Where(one => one.DistanceM <= radiusM)
                .OrderBy(one => one.DistanceM),
        ];
    }

    private IEnumerable<RatedHydrant> Judge(Mains mains, Capacity[] rated, Dictionary<string, Located> own)
    {
        MappedSource[] sources = [.. rated.Select(capacity => own[capacity.FireDraw.Id].Source)];
        var verdicts = Article3.Judge(
            mains,
            networks.LayoutOf(sources[0].Network!),
            [.. rated.Zip(sources, (capacity, source) => (capacity.FireDraw, source.MeasuredFlowLpm))],
            cancellation
        );
        return sources
            .Zip(rated, verdicts)
            .Select(one => new RatedHydrant(one.First, !_out.Contains(one.First.Id), one.Second, one.Third));
    }

    private FireDraw[] Candidates(Located[] near) =>
        [
            .. near.Where(one => one.DistanceM <= policy.SearchRadiusM)
                .Take(policy.MostCandidates)
                .Select(one => one.FireDraw),
        ];

    /// <summary>The sources that the population's fire flow takes, where this cell is one of the sample.</summary>
    private int? FireFlowSources(Square cell) =>
        piece.Population is { } people && cell.Row % FireFlowSampling == 0 && cell.Column % FireFlowSampling == 0
            ? (int)Math.Ceiling(Standards.FireFlowLpm(people) / policy.FlowLpm)
            : null;

    private PlannedCell Plan(Square cell, Located[] near)
    {
        var candidates = Candidates(near);
        var choice = Selector.Choose(_check, [], candidates, policy.HydrantCount, policy.SearchBudget);
        var covered = _check
            .TryEach([], [.. near.Where(one => one.DistanceM <= policy.SitingDistanceM).Select(one => one.FireDraw)])
            .Any(trial => trial.Refusal is null);

        bool? getsFireFlow = FireFlowSources(cell) is { } needed
            ? Selector
                .Choose(_check, choice.Chosen, [.. candidates.Except(choice.Chosen)], needed, searchBudget: 0)
                .Chosen.Count >= needed
            : null;
        var nearestFail = !candidates.Take(policy.HydrantCount).SequenceEqual(choice.Chosen);
        return new PlannedCell(
            cell,
            [.. choice.Chosen.Select(fireDraw => fireDraw.Id)],
            policy.HydrantCount,
            nearestFail,
            !covered,
            getsFireFlow
        );
    }

    private IEnumerable<MainFinding> Inspect(MappedPipe main)
    {
        if (networks.PipeAt(main.Network, main.Id) is not var (state, index, pipe))
        {
            return [];
        }

        double[] pressures =
        [
            .. new[] { pipe.From, pipe.To }
                .Where(end => state.Model.Network.Nodes[end] is Junction)
                .Select(state.PressureM)
                .OfType<double>(),
        ];
        var velocity = Math.Abs(state.FlowLpm(index)) / Draw.LpmPerM3s / pipe.AreaM2;
        (string Kind, double Value, bool Found)[] checks =
        [
            (
                "low-pressure",
                pressures.DefaultIfEmpty().Min(),
                pressures.Any(pressure => pressure < Standards.LowestMainPressureM)
            ),
            (
                "high-pressure",
                pressures.DefaultIfEmpty().Max(),
                pressures.Any(pressure => pressure > Standards.HighestMainPressureM)
            ),
            ("high-velocity", velocity, velocity > Standards.HighestVelocityMs),
        ];
        return checks
            .Where(check => check.Found)
            .Select(check => new MainFinding(main.Network, main.Id, check.Kind, check.Value));
    }

    private sealed record Located(MappedSource Source, FireDraw FireDraw, double DistanceM = 0);
}
