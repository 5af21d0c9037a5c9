using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>A source that an incident is to draw from.</summary>
/// <param name="WasChecked">The last plan had checked it, at this flow or a greater one.</param>
internal sealed record Crew(Candidate Candidate, bool WasChecked = false)
{
    public string Id => Candidate.Id;

    public WaterSource Source => Candidate.Source;
}

/// <summary>An order of the last plan, with its source as that stands now; null where it is no longer listed.</summary>
internal sealed record FormerOrder(Assignment Order, Candidate? Candidate);

/// <summary>
/// One open incident's plan while it is being decided. It starts with the crews that may stay where they are.
/// </summary>
internal sealed class PlanDraft
{
    /// <summary>The snapshot's distances and those worked out here differ by centimetres.</summary>
    private const double RangeToleranceM = 0.5;

    private readonly bool _wantsTopUp;

    /// <param name="known">The incident as it was stored; null for a new one.</param>
    public PlanDraft(IncidentReported report, Surroundings surroundings, IncidentState? known)
    {
        Report = report;
        Surroundings = surroundings;
        Previous = known?.Plan;
        _wantsTopUp = known?.WantsTopUp == true;
        Wanted = Policy.Wanted(report);
        FlowLpm = report.FlowLpm ?? Policy.FlowLpm;

        // What the last plan gave to a truck that has since left is free for any.
        var manned = Previous?.Assignments.Where(order => order.TruckId is null || HasTruck(order.TruckId)) ?? [];
        FormerOrders = [.. manned.Select(order => new FormerOrder(order, Locate(known!.Held, order.HydrantId)))];

        var staying = FormerOrders.Where(former => CanStayAt(former.Candidate));
        var needed = staying.OrderBy(former => former.Order.TruckId is null).Take(Wanted);
        Crews = [.. needed.Select(former => new Crew(former.Candidate!, WasChecked(former.Order)))];
    }

    public string Id => Report.IncidentId;

    public IncidentReported Report { get; }

    public Surroundings Surroundings { get; }

    public string? District => Surroundings.District;

    public Policy Policy => Surroundings.Policy;

    public int Wanted { get; }

    public double FlowLpm { get; }

    public HydrantsAssigned? Previous { get; }

    public IReadOnlyList<FormerOrder> FormerOrders { get; }

    public List<Crew> Crews { get; }

    /// <summary>What has been found against sources in this decision.</summary>
    public Dictionary<string, Refusal> Refused { get; } = [];

    /// <summary>The free sources that were on offer; null until some have been.</summary>
    public IReadOnlyList<Offer>? Offered { get; set; }

    /// <summary>Nothing in it has been checked, for lack of time or of a model that is still loading.</summary>
    public bool IsGuess { get; set; }

    public bool WasFilled => Offered is not null;

    public bool IsShort => Crews.Count < Wanted;

    /// <summary>It answers a report, and so gets a new version whatever it says.</summary>
    public bool IsReported => Report.Revision != Previous?.Revision;

    public bool HasLostSource => FormerOrders.Any(former => !Has(former.Candidate?.Id));

    /// <summary>
    /// Whether a review should seek sources for it. An unverified plan needs that for its reasons too.
    /// </summary>
    public bool WantsSources =>
        (IsShort || Previous?.Status == PlanStatus.Unverified) && (_wantsTopUp || HasLostSource);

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

    public bool IsInRange(Candidate candidate) => candidate.DistanceM <= Policy.SearchRadiusM + RangeToleranceM;

    public void Withdraw(string sourceId, Refusal why)
    {
        Crews.RemoveAll(crew => crew.Id == sourceId);
        Refused[sourceId] = why;
    }

    private bool HasTruck(string truckId) => Report.Trucks.Any(truck => truck.TruckId == truckId);

    private bool CanStayAt(Candidate? candidate) => candidate is { Source.IsUsable: true } && IsInRange(candidate);

    private bool WasChecked(Assignment order) => order.PressureM is not null && order.FlowLpm >= FlowLpm;

    private Candidate? Locate(IReadOnlyDictionary<string, WaterSource> held, string plannedAs)
    {
        if (!held.TryGetValue(plannedAs, out var source))
        {
            return null;
        }

        var ranked = Surroundings.Candidates?.FirstOrDefault(candidate => candidate.Id == source.Id);
        return ranked ?? new Candidate(source, Report.Location.MetresTo(source.Location));
    }
}
