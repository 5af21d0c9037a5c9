using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// All open incidents together, as one decision changes them: who is on what, and what the mains then do.
/// </summary>
internal sealed class Fireground
{
    private readonly List<PlanDraft> _drafts = [];
    private readonly List<PressureForecast> _forecasts = [];
    private ILookup<string, SkippedSource>? _foundUnsafe;

    /// <param name="fire">A report that adds an incident, or states one anew.</param>
    public Fireground(Snapshot snapshot, FireReported? fire = null)
    {
        Snapshot = snapshot;
        foreach (var incident in snapshot.Incidents.Where(incident => incident.IsOpen))
        {
            var revised = fire?.Report.IncidentId == incident.Id ? fire : null;
            var report = revised?.Report ?? incident.Report!;
            _drafts.Add(new PlanDraft(report, revised?.Surroundings ?? incident.Surroundings, incident));
        }

        if (fire is not null && !_drafts.Exists(draft => draft.Id == fire.Report.IncidentId))
        {
            _drafts.Add(new PlanDraft(fire.Report, fire.Surroundings, snapshot.Find(fire.Report.IncidentId)));
        }

        HoldMinutes = _drafts.Select(draft => draft.Policy.HoldMinutes).DefaultIfEmpty().Max();
    }

    public Snapshot Snapshot { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PlanDraft> Drafts => _drafts;

    /// <summary>The longest time for which any incident's water must last.</summary>
    public int HoldMinutes { get; }

    /// <summary>The networks that some crew draws on.</summary>
    public IReadOnlyList<Mains> MainsInUse => [.. Draws().Select(draw => draw.Mains).OfType<Mains>().Distinct()];

    public PlanDraft DraftOf(string incidentId) => _drafts.First(draft => draft.Id == incidentId);

    /// <summary>Null where the network is not to hand, or does not balance at this moment.</summary>
    public NetworkState? UsableNetwork(string? name)
    {
        var network = name is null ? null : Snapshot.Networks.GetValueOrDefault(name);
        return network is { Mains.State.Converged: true } ? network : null;
    }

    /// <summary>The draw that an incident's truck would make at a source.</summary>
    public FireDraw DrawAt(WaterSource source, PlanDraft draft)
    {
        var offMains = new FireDraw(source.Id, null, 0, draft.FlowLpm, draft.Policy.ThresholdM);
        var network = UsableNetwork(source.Network);
        return network is not null && network.NodeOfHydrant.TryGetValue(source.Id, out var node)
            ? offMains with
            {
                Mains = network.Mains,
                Node = node,
                IsAssumed = source.IsAssumed,
            }
            : offMains;
    }

    public FireDraw[] DrawsOf(PlanDraft draft) => [.. draft.Crews.Select(crew => DrawAt(crew.Source, draft))];

    /// <summary>Every draw, the oldest incident's first.</summary>
    public FireDraw[] Draws(PlanDraft? except = null) =>
        [.. _drafts.Where(draft => draft != except && draft.Crews.Count > 0).SelectMany(DrawsOf)];

    /// <summary>The incident that holds each source.</summary>
    public Dictionary<string, PlanDraft> Holders()
    {
        var holders = new Dictionary<string, PlanDraft>();
        foreach (var draft in _drafts)
        {
            draft.Crews.ForEach(crew => holders[crew.Id] = draft);
        }

        return holders;
    }

    /// <summary>
    /// Why an open plan found a hydrant unsafe, when it could check it. That verdict stands until another check
    /// overturns it, so the hydrant is not offered as merely unchecked meanwhile.
    /// </summary>
    public SkippedSource? EarlierVerdict(WaterSource source)
    {
        if (source.Network is null || source.IsAssumed)
        {
            return null;
        }

        _foundUnsafe ??= _drafts
            .SelectMany(draft => draft.Previous?.Skipped ?? [])
            .Where(SkippedSources.IsUnsafe)
            .ToLookup(skipped => skipped.HydrantId);
        return _foundUnsafe[source.Id].LastOrDefault();
    }

    /// <summary>What a network does with every incident's hydrants open.</summary>
    public PressureForecast Forecast(Mains mains) => Forecast(mains, Draws());

    /// <summary>What a network does with those of some draws that are on it. No set is solved twice.</summary>
    public PressureForecast Forecast(Mains mains, IEnumerable<FireDraw> draws)
    {
        FireDraw[] onMains = [.. draws.Where(draw => draw.Mains == mains)];
        var asSet = onMains.ToHashSet();
        var forecast = _forecasts.Find(known => known.Mains == mains && asSet.SetEquals(known.Draws));
        if (forecast is null)
        {
            forecast = new PressureForecast(mains, onMains);
            _forecasts.Add(forecast);
        }

        return forecast;
    }

    /// <summary>
    /// Whether sources can be chosen for an incident: they are ranked, and no model of theirs is still loading.
    /// </summary>
    public bool HasModelsFor(PlanDraft draft) =>
        draft.Surroundings.Candidates?.All(candidate => Knows(candidate.Source)) == true && KnowsNetworksOf(draft);

    public bool KnowsNetworksOf(PlanDraft draft) => draft.Crews.TrueForAll(crew => Knows(crew.Source));

    /// <summary>An incident is left alone if the snapshot has none of its networks, and lacks one.</summary>
    public bool CanExamine(PlanDraft draft)
    {
        var sources = draft.FormerOrders.Select(former => former.Candidate?.Source).OfType<WaterSource>().ToList();
        var isOnSnapshot = sources.Exists(source => source.Network is not null && Knows(source));
        return draft.IsReported || isOnSnapshot || sources.TrueForAll(Knows);
    }

    private bool Knows(WaterSource source) => source.Network is null || Snapshot.Networks.ContainsKey(source.Network);
}
