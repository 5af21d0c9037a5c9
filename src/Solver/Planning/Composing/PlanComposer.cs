using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Planning.Drafts;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>Turns drafts that are decided into the messages that dispatch receives.</summary>
internal sealed class PlanComposer(Fireground ground)
{
    private readonly HydraulicWarnings _hydraulics = new(ground);
    private readonly CrewWarnings _crews = new(ground);
    private readonly PlanWarnings _warnings = new(ground);
    private readonly Dictionary<string, PlanDraft> _holders = ground.Holders();

    public static PlanChange Release(string id, IncidentState? incident, PlanCause cause, Snapshot snapshot)
    {
        var policy = incident?.Surroundings.Policy ?? snapshot.GeneralPolicy;
        var plan = new HydrantsAssigned
        {
            IncidentId = id,
            Revision = incident?.Plan.Revision ?? 0,
            Version = (incident?.Plan.Version ?? 0) + 1,
            Status = PlanStatus.Released,
            IssuedAt = ToMillisecond(snapshot.Now),
            Warnings = cause == PlanCause.Expired ? [PlanWarnings.Expired(policy)] : [],
            Basis = new PlanBasis { ThresholdM = policy.ThresholdM },
        };
        return new PlanChange(plan, cause, incident?.Report, incident?.Surroundings.District, policy);
    }

    public HydrantsAssigned Compose(PlanDraft draft)
    {
        Preference KindOf(Crew crew) => Offer.Of(crew.Candidate, ground.DrawOf(draft, crew), draft.Policy).Preference;

        var crews = draft.Crews.OrderBy(crew => draft.Measured(crew).RankM).ToList();
        var truckOf = TruckAssignment.Make(draft, crews, KindOf);
        var hoses = new HoseOrders(ground, draft);
        Order OrderOf(Crew crew) => new(crew, hoses.AddTo(Assign(draft, crew, truckOf.GetValueOrDefault(crew)), crew));

        var orders = RelayTrucks.Assign(draft, crews.ConvertAll(OrderOf));
        var assignments = orders.ConvertAll(order => order.Assignment);
        var skipped = new SkipList(ground, draft, _holders).Make();
        var thin = assignments.Select(order => PlanWarnings.ThinMargin(order, draft.Policy)).OfType<PlanWarning>();
        var hydraulic = draft.IsGuess ? [] : _hydraulics.For(draft);

        return new HydrantsAssigned
        {
            IncidentId = draft.Id,
            Revision = draft.Report.Revision,
            Version = (draft.Previous?.Version ?? 0) + 1,
            Status = StatusOf(draft, assignments),
            IssuedAt = ToMillisecond(ground.Snapshot.Now),
            Assignments = assignments,
            UnassignedTruckIds = [.. draft.Report.Trucks.Select(truck => truck.TruckId).Except(truckOf.Values)],
            Skipped = skipped,
            Warnings =
            [
                .. _crews.For(draft, orders, skipped),
                .. orders.SelectMany(new LayWarnings(ground.Snapshot, draft, hoses).For),
                .. _warnings.For(draft, crews, skipped),
                .. hydraulic,
                .. thin,
            ],
            Basis = BasisOf(draft, crews),
        };
    }

    private static PlanStatus StatusOf(PlanDraft draft, List<Assignment> assignments)
    {
        if (assignments.Exists(order => order is { Kind: SourceKind.Hydrant, PressureM: null }))
        {
            return PlanStatus.Unverified;
        }

        if (assignments.Count == 0)
        {
            return PlanStatus.None;
        }

        return draft.IsWhole ? PlanStatus.Complete : PlanStatus.Partial;
    }

    /// <summary>Rounding must not bring a pressure that holds down to its threshold.</summary>
    private static double? RoundedAbove(double? pressureM, double thresholdM) =>
        Pressures.Rounded(pressureM) <= thresholdM ? Pressures.Rounded(pressureM + 0.01) : Pressures.Rounded(pressureM);

    private static DateTime ToMillisecond(DateTimeOffset instant) =>
        DateTimeOffset.FromUnixTimeMilliseconds(instant.ToUnixTimeMilliseconds()).UtcDateTime;

    private Assignment Assign(PlanDraft draft, Crew crew, string? truckId)
    {
        var candidate = crew.Candidate;
        var draw = ground.DrawOf(draft, crew);
        var isChecked = draw.IsCheckable && !draft.IsGuess;
        var pressureM = isChecked ? _hydraulics.Forecast(draw.Mains!).PressureM(draw) : null;
        return new Assignment
        {
            TruckId = truckId,
            HydrantId = candidate.Id,
            Kind = candidate.Source.Kind,
            Location = candidate.Source.Location,
            Address = candidate.Source.Address,
            FlowLpm = crew.FlowLpm,
            WantedFlowLpm = crew.IsReduced ? crew.WantedLpm : null,
            Taken = crew.IsTaken,
            TakenAt = crew.TakenAt?.UtcDateTime,
            PressureM = RoundedAbove(pressureM, draw.ThresholdM),
            PressureLowM = Pressures.Rounded(draw.Mains?.LowPressureM(draw.Node, pressureM)),
            GaugePressureM = Pressures.Rounded(pressureM - ground.BranchLossM(draft, crew)),
            DistanceToFireM = (int)Math.Round(candidate.DistanceM),
            HoseCount = draft.Policy.HosesFor(candidate.DistanceM),
        };
    }

    /// <summary>The networks that it draws on come first, and then those on which hydrants were only tried.</summary>
    private PlanBasis BasisOf(PlanDraft draft, List<Crew> crews)
    {
        var sources = crews
            .Select(crew => crew.Source)
            .Concat(draft.Offered?.Select(offer => offer.Candidate.Source) ?? []);
        var checkable = sources.Where(source => source is { Network: not null, IsAssumed: false });
        var triedBefore = draft.WasFilled ? [] : draft.Previous!.Basis.Networks.Select(network => network.Name);
        var names = checkable.Select(source => source.Network).Concat(triedBefore).Distinct();
        NetworkState[] networks = draft.IsGuess ? [] : [.. names.Select(ground.UsableNetwork).OfType<NetworkState>()];
        return new PlanBasis
        {
            Networks = Array.ConvertAll(networks, network => network.Version),
            ModelTimeS = networks.FirstOrDefault()?.Mains.State.TimeS,
            ThresholdM = draft.Policy.ThresholdM,
            CalibratedAt = networks.FirstOrDefault()?.CalibratedAt?.UtcDateTime,
            MeasuredAt = networks.FirstOrDefault()?.MeasuredAt?.UtcDateTime,
            LowIntakes = draft.LowIntakes,
        };
    }
}
