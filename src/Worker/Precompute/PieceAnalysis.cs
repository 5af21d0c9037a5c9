using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>
/// The hydraulic work of one piece, at the hour of highest demand and with no fire open. It touches no server.
/// </summary>
internal sealed class PieceAnalysis(
    Piece piece,
    PieceMap map,
    Policy policy,
    NetworkView networks,
    StreetNetwork? streets,
    CancellationToken cancellation
)
{
    private readonly RememberingCheck _check = new(policy.ForbidNegativePressure, cancellation);
    private readonly HashSet<string> _outOfService = [.. piece.SourcesOut];

    public PieceResult Run()
    {
        var sources = map.Sources.Select(WithDraw).OfType<DrawnSource>().ToList();
        var own = sources.Where(IsOwnHydrant).ToDictionary(hydrant => hydrant.Id);
        var usable = new SourceFinder(sources.FindAll(source => !_outOfService.Contains(source.Id)));
        var cells = new CellPlanner(map.Cells, usable, streets, piece.Population, policy, _check);

        var pairs = NeighbouringPairs(own, usable);
        var ownDraws = own.Values.Select(hydrant => hydrant.Draw);
        FocusOn(ownDraws.Concat(pairs.Select(pair => pair.Neighbour)).Concat(cells.OfferedDraws));
        var ratings = Rate(own);

        // What this proves of the hydrants around the piece spares most pairs a solve.
        var unrated = pairs.Select(pair => pair.Neighbour).Distinct().Where(draw => !own.ContainsKey(draw.Id));
        _check.Probe(unrated, 2 * policy.FlowLpm);
        _check.Anticipate(cells.LikelySets);

        var failing = _check.FailingPairs(pairs).SelectMany(BothWays).Where(row => own.ContainsKey(row.HydrantId));
        var findings = map.Pipes.SelectMany(pipe => MainsInspection.Inspect(pipe, networks));
        var buildings = map.Buildings.Select(new BuildingInspection(networks, usable, streets, policy).Inspect);
        return new PieceResult(ratings, [.. failing], cells.PlanAll(), [.. findings], [.. buildings]);
    }

    private static void FocusOn(IEnumerable<FireDraw> draws)
    {
        foreach (
            var nodes in draws.Where(draw => draw.Mains is not null).GroupBy(draw => draw.Mains!, draw => draw.Node)
        )
        {
            nodes.Key.FocusOn(nodes);
        }
    }

    private static PairRow[] BothWays(FailingPair pair)
    {
        var (one, other, pressureM) = pair;
        return [new PairRow(one.Id, other.Id, pressureM), new PairRow(other.Id, one.Id, pressureM)];
    }

    /// <summary>A hydrant that taps no model cannot be rated, and has no place in a pre-plan.</summary>
    private DrawnSource? WithDraw(MappedSource source)
    {
        var draw = source.IsHydrant
            ? networks.DrawAt(source.Network, source.Id, policy)
            : new FireDraw(source.Id, null, 0, policy.FlowLpm, policy.ThresholdM);
        return draw is null ? null : new DrawnSource(source, draw);
    }

    private bool IsOwnHydrant(DrawnSource source) =>
        source.Mapped is { IsHydrant: true, InDistrict: true }
        && Square.At(source.Mapped.Location, Square.TileSpan) == piece.Tile;

    private List<RatedHydrant> Rate(Dictionary<string, DrawnSource> own)
    {
        var capacities = _check.Rate(own.Values.Select(hydrant => hydrant.Draw));
        var rated = new List<RatedHydrant>();
        foreach (var onNetwork in capacities.GroupBy(capacity => own[capacity.FireDraw.Id].Mapped.Network!))
        {
            var mains = networks.States[onNetwork.Key]!.Mains;
            var loaded = networks.LoadedOf(onNetwork.Key);
            var hydrants = onNetwork.Select(capacity => own[capacity.FireDraw.Id]);
            var subjects = hydrants.Select(one => new Article3Subject(
                one.Draw,
                loaded.Tapped.MainNodeOf(one.Id),
                one.Mapped.MeasuredFlowLpm
            ));
            var verdicts = Article3.Judge(mains, loaded.LayoutOf(mains.State.Model), [.. subjects], cancellation);
            foreach (var (hydrant, capacity, verdict) in hydrants.Zip(onNetwork, verdicts))
            {
                rated.Add(new RatedHydrant(hydrant.Mapped, !_outOfService.Contains(hydrant.Id), capacity, verdict));
            }
        }

        return rated;
    }

    /// <summary>Each pair of hydrants in service, of which one at least is the piece's own, once.</summary>
    private List<(FireDraw Own, FireDraw Neighbour)> NeighbouringPairs(
        Dictionary<string, DrawnSource> own,
        SourceFinder usable
    )
    {
        var pairs = new List<(FireDraw, FireDraw)>();
        foreach (var hydrant in own.Values.Where(hydrant => !_outOfService.Contains(hydrant.Id)))
        {
            foreach (var (neighbour, _) in usable.Around(hydrant.Mapped.Location, Standards.NeighbourDistanceM))
            {
                var isNew = !own.ContainsKey(neighbour.Id) || string.CompareOrdinal(hydrant.Id, neighbour.Id) < 0;
                if (neighbour.Mapped.IsHydrant && isNew)
                {
                    pairs.Add((hydrant.Draw, neighbour.Draw));
                }
            }
        }

        return pairs;
    }
}
