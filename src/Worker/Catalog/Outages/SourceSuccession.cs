using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>
/// Follows sources through an import. The place counts before the id, since a list that is numbered anew gives old ids
/// to their neighbours. All is worked out here, so that little is left to do under the planning lock.
/// </summary>
internal sealed class SourceSuccession : ISuccession
{
    private readonly Dictionary<string, Spot> _after;
    private readonly Dictionary<string, Spot> _gone;
    private readonly Dictionary<string, string> _successors = [];

    public SourceSuccession(IReadOnlyList<StoredSource> stored, ListChange change)
    {
        var before = stored.Select(source => Spot.Of(source.Id, source.Listed)).ToDictionary(spot => spot.Id);
        var otherLists = stored.Where(source => source.List != change.List).Select(source => before[source.Id]);
        var listed = change.Sources.Select(source => Spot.Of(source.Id, source.Now));
        _after = otherLists.Concat(listed).ToDictionary(spot => spot.Id);
        _gone = before.Values.Where(spot => spot != _after.GetValueOrDefault(spot.Id)).ToDictionary(spot => spot.Id);
        if (_gone.Count == 0)
        {
            return;
        }

        var come = _after.Values.Where(spot => spot != before.GetValueOrDefault(spot.Id)).ToHashSet();
        var index = new STRtree<Spot>();
        foreach (var spot in _after.Values)
        {
            index.Insert(spot.Position.ToPoint().EnvelopeInternal, spot);
        }

        MatchByPlace(index, come);
        MatchResurveyed(come);
        MatchMerged(index);
    }

    public string? Network => null;

    public IReadOnlyList<string> SuccessorsOf(string id)
    {
        if (_successors.TryGetValue(id, out var successor))
        {
            return [successor];
        }

        return _gone.ContainsKey(id) ? [] : [id];
    }

    public MapPoint? FormerPlaceOf(string id) => _gone.GetValueOrDefault(id)?.Position;

    public bool Exists(string id) => _after.ContainsKey(id);

    public bool LiesAt(string id, MapPoint place) => _after[id].Position.MetresTo(place) <= ListChange.NudgeM;

    private static IEnumerable<(Spot Old, Spot New, double DistanceM)> Near(
        STRtree<Spot> index,
        Spot old,
        double reachM
    )
    {
        var (eastM, northM) = Geodesy.DegreeAt(old.Position.Y);
        var box = old.Position.ToPoint().EnvelopeInternal;
        box.ExpandBy(reachM / eastM, reachM / northM);
        return index
            .Query(box)
            .Where(spot => spot.Kind == old.Kind)
            .Select(spot => (Old: old, New: spot, DistanceM: spot.Position.MetresTo(old.Position)))
            .Where(pair => pair.DistanceM <= reachM);
    }

    /// <summary>
    /// Pairs what has gone with what has come, the closest pairs first, and takes those out of the set.
    /// </summary>
    private void MatchByPlace(STRtree<Spot> index, HashSet<Spot> come)
    {
        var pairs = _gone
            .Values.SelectMany(old => Near(index, old, ListChange.NudgeM))
            .OrderBy(pair => pair.DistanceM)
            .ThenByDescending(pair => pair.Old.Id == pair.New.Id);
        foreach (var (old, successor, _) in pairs)
        {
            if (!_successors.ContainsKey(old.Id) && come.Remove(successor))
            {
                _successors[old.Id] = successor.Id;
            }
        }
    }

    /// <summary>
    /// An id that has moved a little way, and not to another's place, is the same source surveyed again.
    /// </summary>
    private void MatchResurveyed(HashSet<Spot> unmatched)
    {
        foreach (var spot in unmatched)
        {
            if (_gone.GetValueOrDefault(spot.Id)?.Position.MetresTo(spot.Position) <= ListChange.SamePlaceM)
            {
                _successors.TryAdd(spot.Id, spot.Id);
            }
        }
    }

    /// <summary>A source that was listed twice lives on in its twin, in this list or another.</summary>
    private void MatchMerged(STRtree<Spot> index)
    {
        foreach (var old in _gone.Values.Where(old => !_successors.ContainsKey(old.Id)))
        {
            var twins = Near(index, old, ListOverlaps.SameSpotM).ToList();
            if (twins.Count > 0)
            {
                _successors[old.Id] = twins.MinBy(pair => pair.DistanceM).New.Id;
            }
        }
    }

    private sealed record Spot(string Id, SourceKind Kind, MapPoint Position)
    {
        public static Spot Of(string id, ListedSource source) => new(id, source.Kind, source.Position);
    }
}
