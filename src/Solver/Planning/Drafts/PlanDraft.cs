using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>An order of the last plan, with its source as that stands now; null where it is no longer listed.</summary>
internal sealed record FormerOrder(Assignment Order, Candidate? Candidate);

/// <summary>One open incident's plan while it is being decided.</summary>
/// <param name="known">The incident as it was stored; null for a new one.</param>
internal sealed class PlanDraft(IncidentReported report, Surroundings surroundings, IncidentState? known)
{
    /// <summary>The snapshot's distances and those worked out here differ by centimetres.</summary>
    private const double RangeToleranceM = 0.5;

    public string Id => report.IncidentId;

    public IncidentReported Report => report;

    public Surroundings Surroundings => surroundings;

    public Policy Policy => surroundings.Policy;

    public IncidentState? Known => known;

    public HydrantsAssigned? Previous => known?.Plan;

    public StreetNetwork? Streets { private get; init; }

    public SourceRanking Ranking => field ??= new SourceRanking(report.Location, surroundings, Streets);

    public bool HasFireMoved => report.Location != known?.Report?.Location;

    /// <summary>What is wanted of each source.</summary>
    public double FlowLpm => report.FlowLpm ?? Policy.FlowLpm;

    /// <summary>Crews have spoken of it, and dispatch has not. They load the mains, and it has no plan.</summary>
    public bool IsUnreported { get; init; }

    /// <summary>Since when each source has been blocked for it.</summary>
    public IReadOnlyDictionary<string, DateTimeOffset> Blocks { get; init; } = new Dictionary<string, DateTimeOffset>();

    /// <summary>The crews' reports that are new.</summary>
    public IReadOnlyList<CrewReport> Heard { get; init; } = [];

    /// <summary>The orders that still stand, or must be withdrawn. A truck that has since spoken has none.</summary>
    public List<FormerOrder> FormerOrders { get; } = [];

    public List<Crew> Crews { get; } = [];

    public List<LowIntake> LowIntakes { get; } = [];

    public List<IntakeTest> Tests { get; } = [];

    /// <summary>What has been found against sources in this decision.</summary>
    public Dictionary<string, Refusal> Refused { get; } = [];

    /// <summary>The free sources in range that were on offer; null until some have been.</summary>
    public IReadOnlyList<Offer>? Offered { get; set; }

    /// <summary>Nothing in it has been checked, for lack of time or of a model that is still loading.</summary>
    public bool IsGuess { get; set; }

    /// <summary>It is checked, but the time ran out before every way to more water had been tried.</summary>
    public bool IsCutShort { get; set; }

    public bool WantsFarSources { get; set; }

    public bool WasFilled => Offered is not null;

    /// <summary>A truck that turns up unlisted and takes a source takes none away from those that are listed.</summary>
    public int Wanted
    {
        get
        {
            var asked = Policy.Wanted(report);
            var unlisted = Crews.Count(crew => crew.IsTaken && !HasTruck(crew.TruckId));
            return unlisted == 0 ? asked : Math.Max(asked, Math.Min(asked, report.Trucks.Count) + unlisted);
        }
    }

    /// <summary>The crews that have water enough to work with.</summary>
    public int Supplied => Crews.Count(crew => !IsStranded(crew));

    public int Missing => Math.Max(Wanted - Supplied, 0);

    public bool IsShort => Missing > 0;

    /// <summary>Every source wanted is in range, and gives all that is wanted of it.</summary>
    public bool IsWhole => !IsShort && Crews.TrueForAll(crew => !crew.IsReduced && IsInRange(crew.Candidate));

    /// <summary>It answers a report, and so gets a new version whatever it says.</summary>
    public bool IsReported { get; init; }

    public bool HasLostSource => !FormerOrders.TrueForAll(Keeps);

    /// <summary>Something has just cost one of its crews its source, or its whole flow.</summary>
    public bool IsHarmed => HasLostSource || Crews.Exists(crew => crew.WouldMove);

    /// <summary>Something has changed since it was last given all that could be found for it.</summary>
    public bool IsDue => known?.WantsTopUp == true || Heard.Count > 0;

    /// <summary>
    /// Whether a review should seek sources for it. An unverified plan needs that for its reasons too.
    /// </summary>
    public bool WantsSources =>
        Crews.Exists(crew => crew.WouldMove)
        || ((IsShort || Previous?.Status == PlanStatus.Unverified) && (IsDue || HasLostSource));

    public PlanCause Cause
    {
        get
        {
            if (IsReported)
            {
                return Previous is null ? PlanCause.Reported : PlanCause.Revised;
            }

            return HasLostSource ? PlanCause.Unsafe : PlanCause.Reviewed;
        }
    }

    public bool Has(string? sourceId) => Crews.Exists(crew => crew.Id == sourceId);

    public bool Had(string sourceId) => FormerOrders.Exists(former => former.Candidate?.Id == sourceId);

    public bool HasTruck(string? truckId) => report.Trucks.Any(truck => truck.TruckId == truckId);

    /// <summary>Whether an order's source is still the plan's, and no other truck has taken it.</summary>
    public bool Keeps(FormerOrder former) =>
        Crews.Exists(crew =>
            crew.Id == (former.Candidate?.Id ?? former.Order.HydrantId)
            && (!crew.IsTaken || (former.Order.TruckId ?? crew.TruckId) == crew.TruckId)
        );

    public bool CanUse(WaterSource source) => source.IsUsable && !Blocks.ContainsKey(source.Id);

    public bool IsInRange(Candidate candidate) => candidate.DistanceM <= Policy.SearchRadiusM + RangeToleranceM;

    /// <summary>It has taken a source that will not serve. It is not moved, but another is held ready for it.</summary>
    public bool IsStranded(Crew crew)
    {
        var isTrickle = crew.FlowLpm < Math.Min(crew.WantedLpm, Policy.LeastFlowLpm);
        return crew.IsTaken && (crew.Trouble is not null || isTrickle || crew.Source.MinutesAt(crew.FlowLpm) <= 0);
    }

    /// <summary>The flows at which a source may be given to a crew that is not on it.</summary>
    public FlowSteps OfferedFlows => Policy.AllowReducedFlow ? Policy.UsefulFlows : new FlowSteps(FlowLpm, FlowLpm);

    public Candidate Locate(WaterSource source)
    {
        var ranked = surroundings.Candidates?.FirstOrDefault(candidate => candidate.Id == source.Id);
        return ranked ?? new Candidate(source, report.Location.MetresTo(source.Location));
    }

    /// <summary>The order of the last plan whose route leads from a crew's source to where the fire still is.</summary>
    public Assignment? LaidBefore(Crew crew)
    {
        var laid = Previous?.Assignments.Where(order =>
            order.Route is [var start, .., var end] && start == crew.Source.Location && end == report.Location
        );
        return laid?.MaxBy(order => order.TruckId == crew.TruckId);
    }

    /// <summary>A crew's source with its lay: the one that it was given, whatever the streets show now.</summary>
    public Candidate Measured(Crew crew) =>
        LaidBefore(crew) is { } before
            ? Ranking.WithLay(crew.Candidate, new Lay(LayKind.Mapped, before.HoseLayM))
            : Ranking.Measure(crew.Candidate);

    /// <summary>The rank of the source that takes the most hose; 0 where it has none.</summary>
    public double LastRankM() => Crews.Select(crew => Measured(crew).RankM).DefaultIfEmpty().Max();

    public Crew Assign(Offer offer)
    {
        var crew = new Crew(offer.Candidate, offer.Draw.FlowLpm, FlowLpm);
        Crews.Add(crew);
        return crew;
    }

    /// <summary>A crew that has taken its source is not affected.</summary>
    public void Withdraw(string sourceId, Refusal why)
    {
        Crews.RemoveAll(crew => crew.Id == sourceId && !crew.IsTaken);
        Refused[sourceId] = why;
    }
}
