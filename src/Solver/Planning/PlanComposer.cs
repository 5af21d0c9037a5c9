using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Turns drafts that are decided into the messages that dispatch receives.</summary>
internal sealed class PlanComposer(Fireground ground)
{
    private readonly HydraulicWarnings _hydraulics = new(ground);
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
        var sources = draft
            .Crews.OrderBy(crew => crew.Candidate.DistanceM)
            .Select(crew => Offer.Of(crew.Candidate, ground.DrawAt(crew.Source, draft), draft.Policy))
            .ToList();
        var truckAt = TruckAssignment.Make(draft, sources);
        var assignments = sources.ConvertAll(source => Assign(draft, source, truckAt.GetValueOrDefault(source.Id)));
        var skipped = new SkipList(ground, draft, _holders).Make();
        var thin = assignments.Select(order => PlanWarnings.ThinMargin(order, draft.Policy)).OfType<PlanWarning>();
        var hydraulic = draft.IsGuess ? [] : _hydraulics.For(draft, sources);

        return new HydrantsAssigned
        {
            IncidentId = draft.Id,
            Revision = draft.Report.Revision,
            Version = (draft.Previous?.Version ?? 0) + 1,
            Status = StatusOf(assignments, draft.Wanted),
            IssuedAt = ToMillisecond(ground.Snapshot.Now),
            Assignments = assignments,
            UnassignedTruckIds = [.. draft.Report.Trucks.Select(truck => truck.TruckId).Except(truckAt.Values)],
            Skipped = skipped,
            Warnings = [.. _warnings.For(draft, sources, skipped), .. hydraulic, .. thin],
            Basis = BasisOf(draft, sources),
        };
    }

    private static PlanStatus StatusOf(List<Assignment> assignments, int wanted)
    {
        if (assignments.Exists(order => order is { Kind: SourceKind.Hydrant, PressureM: null }))
        {
            return PlanStatus.Unverified;
        }

        if (assignments.Count == 0)
        {
            return PlanStatus.None;
        }

        return assignments.Count < wanted ? PlanStatus.Partial : PlanStatus.Complete;
    }

    /// <summary>Rounding must not bring a pressure that holds down to its threshold.</summary>
    private static double? RoundedAbove(double? pressureM, double thresholdM) =>
        Pressures.Rounded(pressureM) <= thresholdM ? Pressures.Rounded(pressureM + 0.01) : Pressures.Rounded(pressureM);

    private static DateTime ToMillisecond(DateTimeOffset instant) =>
        DateTimeOffset.FromUnixTimeMilliseconds(instant.ToUnixTimeMilliseconds()).UtcDateTime;

    private Assignment Assign(PlanDraft draft, Offer source, string? truckId)
    {
        var (candidate, draw, _) = source;
        var isChecked = draw.IsCheckable && !draft.IsGuess;
        var pressureM = isChecked ? _hydraulics.Forecast(draw.Mains!).PressureM(draw) : null;
        return new Assignment
        {
            TruckId = truckId,
            HydrantId = candidate.Id,
            Kind = candidate.Source.Kind,
            Location = candidate.Source.Location,
            FlowLpm = draw.FlowLpm,
            PressureM = RoundedAbove(pressureM, draw.ThresholdM),
            PressureLowM = Pressures.Rounded(draw.Mains?.LowPressureM(draw.Node, pressureM)),
            GaugePressureM = Pressures.Rounded(pressureM - BranchLossM(draft, candidate.Source)),
            DistanceToFireM = (int)Math.Round(candidate.DistanceM),
            HoseCount = draft.Policy.HosesFor(candidate.DistanceM),
        };
    }

    /// <summary>It goes with the square of the flow.</summary>
    private double BranchLossM(PlanDraft draft, WaterSource source)
    {
        var atThousandLpm = ground.UsableNetwork(source.Network)?.BranchLossM ?? draft.Policy.BranchLossM;
        return atThousandLpm * Math.Pow(draft.FlowLpm / 1000, 2);
    }

    /// <summary>The networks that it draws on come first, and then those on which hydrants were only tried.</summary>
    private PlanBasis BasisOf(PlanDraft draft, List<Offer> sources)
    {
        var checkable = sources.Concat(draft.Offered ?? []).Where(offer => offer.Draw.IsCheckable);
        var triedBefore = draft.WasFilled ? [] : draft.Previous!.Basis.Networks.Select(network => network.Name);
        var names = checkable.Select(offer => offer.Candidate.Source.Network).Concat(triedBefore).Distinct();
        NetworkState[] networks = draft.IsGuess ? [] : [.. names.Select(ground.UsableNetwork).OfType<NetworkState>()];
        return new PlanBasis
        {
            Networks = Array.ConvertAll(networks, network => network.Version),
            ModelTimeS = networks.FirstOrDefault()?.Mains.State.TimeS,
            ThresholdM = draft.Policy.ThresholdM,
            CalibratedAt = networks.FirstOrDefault()?.CalibratedAt?.UtcDateTime,
            MeasuredAt = networks.FirstOrDefault()?.MeasuredAt?.UtcDateTime,
        };
    }
}
