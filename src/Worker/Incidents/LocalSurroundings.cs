using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>The sources around a fire on a model's own map, ranked and tapped with no database.</summary>
internal sealed record LocalSurroundings(IReadOnlyList<Candidate> Candidates, TappedNetwork Tapped)
{
    /// <param name="list">The file of sources; without one, hydrants are placed along the mains.</param>
    public static LocalSurroundings Find(
        MapPoint fire,
        Network network,
        string networkName,
        string? list,
        Policy policy,
        ModelGlobe globe
    )
    {
        var plane = new ModelPlane(network);
        double DistanceM(ListedSource source) => plane.MetresBetween(fire, source.Position);

        var sources = LocalSources.Read(list, network, plane);
        var ranked = sources.OrderBy(DistanceM).ThenBy(source => source.Id, StringComparer.Ordinal).ToList();
        var inRange = ranked.TakeWhile(source => DistanceM(source) <= policy.ReachM()).ToList();
        if (inRange.Count == 0 && ranked is [var nearest, ..])
        {
            var place = $"{nearest.Position.X:0.#####},{nearest.Position.Y:0.#####}";
            Output.Note($"The nearest source, {nearest.Id}, is {DistanceM(nearest):#,0} m away, at {place}.");
        }

        var found = LocalSources.FindTaps(inRange, network, plane).ToDictionary(tap => tap.Tap.Id);
        var tapped = new TappedNetwork(network, [.. found.Values.Select(tap => tap.Tap)]);
        Candidate ToCandidate(ListedSource listed)
        {
            var tap = found.GetValueOrDefault(listed.Id);
            var source = new WaterSource(listed.Id, listed.Kind, globe.ToEarth(listed.Position))
            {
                InService = listed.InService,
                Address = listed.Address,
                VolumeM3 = listed.VolumeM3,
                Network = tap is null ? null : networkName,
                IsAssumed = tap is { IsAssumed: true },
                Mismatch = MainMismatch.Of(listed.DiameterMm, tap?.MismatchedMainMm),
            };
            return new Candidate(source, DistanceM(listed));
        }

        return new LocalSurroundings(inRange.ConvertAll(ToCandidate), tapped);
    }
}
