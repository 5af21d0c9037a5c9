using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>A crew, with its incident and the draw that it makes.</summary>
internal sealed record Drawing(PlanDraft Draft, Crew Crew, FireDraw Draw);

/// <summary>
/// All open incidents together, as one decision changes them: who is on what, and what the mains then do.
/// </summary>
internal sealed class Fireground
{
    private readonly List<PlanDraft> _drafts;
    private readonly List<PressureForecast> _forecasts = [];
    private readonly Dictionary<PlanDraft, List<(Mains Mains, HiddenLoss Loss)>> _hiddenLosses = [];
    private ILookup<string, SkippedSource>? _foundUnsafe;

    /// <param name="fire">A report that adds an incident, or states one anew.</param>
    public Fireground(Snapshot snapshot, FireReported? fire = null)
    {
        Snapshot = snapshot;
        _drafts = OpenDrafts.Of(snapshot, fire);
        HoldMinutes = _drafts.Select(draft => draft.Policy.HoldMinutes).DefaultIfEmpty().Max();
        Muster.Take(_drafts);

        // Readings are held against the model as it is, so all are weighed before any corrects it.
        _drafts.ForEach(draft => IntakeEvidence.Weigh(this, draft));
        foreach (var draft in _drafts.Where(draft => draft.LowIntakes.Count > 0))
        {
            _hiddenLosses[draft] = IntakeEvidence.LossesOf(this, draft);
        }
    }

    public Snapshot Snapshot { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PlanDraft> Drafts => _drafts;

    /// <summary>The longest time for which any incident's water must last.</summary>
    public int HoldMinutes { get; }

    /// <summary>The networks that some crew draws on.</summary>
    public IReadOnlyList<Mains> MainsInUse => [.. Draws().Select(draw => draw.Mains).OfType<Mains>().Distinct()];

    public IEnumerable<NetworkState> UsableNetworks =>
        Snapshot.Networks.Keys.Select(UsableNetwork).OfType<NetworkState>();

    public PlanDraft DraftOf(string incidentId) => _drafts.First(draft => draft.Id == incidentId);

    /// <summary>Null where the network is not to hand, or does not balance at this moment.</summary>
    public NetworkState? UsableNetwork(string? name)
    {
        var network = name is null ? null : Snapshot.Networks.GetValueOrDefault(name);
        return network is { Mains.State.Converged: true } ? network : null;
    }

    /// <summary>
    /// Where the model gives a hydrant a pressure that cannot be true, it knows nothing of that hydrant.
    /// </summary>
    public Fault? Overpressure(WaterSource source)
    {
        var fault = TapOf(source) is var (mains, node) ? mains.State.FaultAt(node) : null;
        return fault?.Kind == FaultKind.Overpressure ? fault : null;
    }

    /// <summary>The draw that an incident's truck would make at a source.</summary>
    public FireDraw DrawAt(WaterSource source, PlanDraft draft)
    {
        var offMains = new FireDraw(source.Id, null, 0, draft.FlowLpm, draft.Policy.ThresholdM);
        if (TapOf(source) is not var (mains, node) || Overpressure(source) is not null)
        {
            return offMains;
        }

        var behind = WorstHiddenLoss(draft, mains, node);
        return offMains with { Mains = mains, Node = node, IsAssumed = source.IsAssumed, Behind = behind };
    }

    /// <summary>
    /// A crew that cannot be helped, or cannot be told, loads the mains all the same. It is just not watched over.
    /// </summary>
    public FireDraw DrawOf(PlanDraft draft, Crew crew)
    {
        var draw = DrawAt(crew.Source, draft);
        return draw with
        {
            Mains = crew.Trouble == Trouble.Dry ? null : draw.Mains,
            FlowLpm = crew.FlowLpm,
            TakenBy = crew.IsTaken ? $"{draft.Id} {crew.TruckId}" : null,
            IsAssumed = draw.IsAssumed || crew.Trouble is not null || draft.IsUnreported,
        };
    }

    public FireDraw[] DrawsOf(PlanDraft draft) => [.. draft.Crews.Select(crew => DrawOf(draft, crew))];

    /// <summary>The crews on one network, the oldest incident's first.</summary>
    public List<Drawing> CrewsOn(Mains mains) =>
        [
            .. _drafts
                .SelectMany(draft => draft.Crews, (draft, crew) => new Drawing(draft, crew, DrawOf(draft, crew)))
                .Where(drawing => drawing.Draw.Mains == mains),
        ];

    /// <summary>A check beside every crew, or all but one.</summary>
    public JointCheck CheckFor(PlanDraft draft, Crew? except = null)
    {
        var own = draft.Crews.Where(crew => crew != except).Select(crew => DrawOf(draft, crew));
        return CheckBeside([.. Draws(except: draft), .. own], draft.Policy);
    }

    public JointCheck CheckBeside(FireDraw[] flowing, Policy policy) =>
        new(flowing, policy.ForbidNegativePressure) { Forecast = Forecast };

    /// <summary>From the main to the outlet. It goes with the square of the flow.</summary>
    public double BranchLossM(PlanDraft draft, Crew crew)
    {
        var atThousandLpm = UsableNetwork(crew.Source.Network)?.BranchLossM ?? draft.Policy.BranchLossM;
        return atThousandLpm * Math.Pow(crew.FlowLpm / 1000, 2);
    }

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
        var former = draft.FormerOrders.Select(order => order.Candidate?.Source).OfType<WaterSource>();
        var sources = former.Concat(draft.Crews.Select(crew => crew.Source)).ToList();
        var isOnSnapshot = sources.Exists(source => source.Network is not null && Knows(source));
        return !draft.IsUnreported && (draft.IsReported || isOnSnapshot || sources.TrueForAll(Knows));
    }

    /// <summary>False for a hydrant whose model is still loading.</summary>
    public bool Knows(WaterSource source) => source.Network is null || Snapshot.Networks.ContainsKey(source.Network);

    private (Mains Mains, int Node)? TapOf(WaterSource source)
    {
        var network = UsableNetwork(source.Network);
        return network is not null && network.NodeOfHydrant.TryGetValue(source.Id, out var node)
            ? (network.Mains, node)
            : null;
    }

    private HiddenLoss? WorstHiddenLoss(PlanDraft draft, Mains mains, int node)
    {
        if (!_hiddenLosses.TryGetValue(draft, out var losses))
        {
            return null;
        }

        var onMains = losses.Where(found => found.Mains == mains).Select(found => found.Loss);
        return onMains.MaxBy(loss => loss.ShareAt(node) * loss.MissingM);
    }
}
