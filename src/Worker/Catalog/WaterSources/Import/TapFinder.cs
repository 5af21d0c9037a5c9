using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

internal sealed record ModelJunction(string Network, string Id, MapPoint? Position);

/// <summary>
/// The rule by which a hydrant meets the models. It taps the junction that its list names, else the pipe in reach that
/// best fits its listed diameter, and of those the nearest. One that taps nothing is assumed on its likeliest main.
/// </summary>
/// <param name="junctions">At least those that the hydrants name.</param>
internal sealed class TapFinder(LinkMap map, IEnumerable<ModelJunction> junctions)
{
    public const double ReachM = 30;
    public const double AssumedReachM = 150;

    /// <summary>Junction ids recur from model to model, so with no network named, one counts only nearby.</summary>
    private const double JunctionReachM = 1000;

    private const double TouchingM = 0.01;

    private readonly ILookup<string, ModelJunction> _junctions = junctions.ToLookup(junction => junction.Id);

    /// <summary>Null for a source that is no hydrant, or that has no main anywhere near.</summary>
    /// <param name="network">The only one that it may tap. Without one, the map must be in degrees.</param>
    public FoundTap? Find(ListedSource source, string? network)
    {
        if (source.Kind != SourceKind.Hydrant)
        {
            return null;
        }

        if (source.PlacedAt is var (pipe, fraction))
        {
            return new FoundTap(network!, new HydrantTap(source.Id, null, pipe, fraction));
        }

        return AtNamedJunction(source, network) ?? OnPipeInReach(source, network) ?? OnLikeliestMain(source, network);
    }

    private static FoundTap On(NearLink pipe, ListedSource source) =>
        new(pipe.Link.Network, new HydrantTap(source.Id, null, pipe.Link.Id, pipe.Fraction));

    private static FoundTap WithDoubts(FoundTap tap, DrawnLink pipe, ListedSource source)
    {
        var isMismatched = MainSizes.Compare(source.DiameterMm, pipe) >= SizeMatch.Mismatched;
        var isImpossible = pipe is { MainMm: not null, DiameterMm: < MainSizes.SmallestBranchMm };
        return tap with
        {
            MismatchedMainMm = isMismatched ? MainSizes.MainMmOf(pipe) : null,
            ImpossibleBranchMm = isImpossible ? pipe.DiameterMm : null,
        };
    }

    /// <summary>
    /// By size and then by distance, to the millimetre, so that rounding does not choose among a fork's pipes.
    /// </summary>
    private static IEnumerable<NearLink> BestFirst(IEnumerable<NearLink> pipes, ListedSource source) =>
        pipes
            .OrderBy(pipe => MainSizes.Compare(source.DiameterMm, pipe.Link))
            .ThenBy(pipe => Math.Round(pipe.DistanceM * 1000))
            .ThenBy(pipe => pipe.Link.Network, StringComparer.Ordinal)
            .ThenBy(pipe => pipe.Link.Id, StringComparer.Ordinal);

    private FoundTap? AtNamedJunction(ListedSource source, string? network)
    {
        var junction = _junctions[source.Junction ?? ""]
            .Where(named => network is null ? IsNear(named, source.Position) : named.Network == network)
            .OrderBy(named => named.Position?.MetresTo(source.Position) ?? double.PositiveInfinity)
            .ThenBy(named => named.Network, StringComparer.Ordinal)
            .FirstOrDefault();
        if (junction is null)
        {
            return null;
        }

        var tap = new FoundTap(junction.Network, new HydrantTap(source.Id, junction.Id, null, null));
        var pipesThere = junction.Position is { } position ? PipesAround(position, TouchingM, junction.Network) : [];
        var main = pipesThere
            .Select(pipe => pipe.Link)
            .OrderBy(pipe => MainSizes.Compare(source.DiameterMm, pipe))
            .ThenByDescending(pipe => pipe.DiameterMm)
            .FirstOrDefault();
        return main is null ? tap : WithDoubts(tap, main, source);
    }

    private FoundTap? OnPipeInReach(ListedSource source, string? network)
    {
        var best = BestFirst(PipesAround(source.Position, ReachM, network), source).FirstOrDefault();
        if (best is null)
        {
            return null;
        }

        var isOnAnotherMain = MainSizes.Compare(source.DiameterMm, best.Link) == SizeMatch.FarSmaller;
        return WithDoubts(On(best, source), best.Link, source) with { IsAssumed = isOnAnotherMain };
    }

    private FoundTap? OnLikeliestMain(ListedSource source, string? network)
    {
        var pipes = BestFirst(PipesAround(source.Position, AssumedReachM, network), source).ToList();
        var realMain = pipes.Find(pipe => MainSizes.MainMmOf(pipe.Link) >= MainSizes.SmallestMainMm);
        var likeliest = realMain ?? pipes.FirstOrDefault();
        return likeliest is null ? null : On(likeliest, source) with { IsAssumed = true };
    }

    private bool IsNear(ModelJunction junction, MapPoint place) =>
        junction.Position is { } position
            ? position.MetresTo(place) <= JunctionReachM
            : PipesAround(place, JunctionReachM, junction.Network).Any();

    private IEnumerable<NearLink> PipesAround(MapPoint place, double reachM, string? network) =>
        map.Around(place, reachM)
            .Where(near => near.Link.Kind == LinkKind.Pipe && (network is null || near.Link.Network == network));
}
