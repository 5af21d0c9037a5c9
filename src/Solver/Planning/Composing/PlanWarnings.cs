using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Drafts;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>What a commander should know of a plan's sources, as far as that takes no solve.</summary>
internal sealed class PlanWarnings(Fireground ground)
{
    private readonly ILookup<string, PlanDraft> _incidentsOfTruck = ground
        .Drafts.SelectMany(draft => draft.Report.Trucks, (draft, truck) => (Draft: draft, truck.TruckId))
        .ToLookup(listed => listed.TruckId, listed => listed.Draft);

    public static PlanWarning Expired(Policy policy) =>
        new(
            WarningCodes.Expired,
            $"Nothing was heard of this incident for {policy.ExpiryHours:0.####} hours. A higher revision reopens it."
        );

    public static PlanWarning? ThinMargin(Assignment order, Policy policy)
    {
        if (order.PressureLowM is not { } lowM || lowM > policy.ThresholdM)
        {
            return null;
        }

        var worst = lowM > 0 ? $"as little as {lowM:0.0} m" : "no pressure at all";
        var message =
            $"{order.HydrantId} should have {order.PressureM:0.0} m, but if the model is wrong it may have {worst}.";
        return new PlanWarning(WarningCodes.ThinMargin, message) { HydrantId = order.HydrantId };
    }

    public IEnumerable<PlanWarning> For(PlanDraft draft, List<Crew> crews, IReadOnlyList<SkippedSource> skipped)
    {
        var sources = crews.DistinctBy(crew => crew.Id).ToList();
        PlanWarning?[] warnings =
        [
            Shortfall(draft, skipped),
            .. sources.Select(crew => NotChecked(draft, crew)),
            .. sources.Select(crew => SmallVolume(draft, crew.Source)),
            .. sources.Select(crew => Mismatch(crew.Source)),
            .. draft.Report.Trucks.Select(truck => Elsewhere(draft, truck.TruckId)),
        ];
        return warnings.OfType<PlanWarning>();
    }

    private static PlanWarning? Shortfall(PlanDraft draft, IReadOnlyList<SkippedSource> skipped)
    {
        var reach = $"{draft.Policy.ReachM():#,0} m";
        var isNoneKnown = draft.Crews.Count + skipped.Count == 0 && draft.Surroundings.FarCandidates is [];
        var message = isNoneKnown
            ? $"No water source is known within {reach}."
            : $"Only {draft.Supplied} of the {draft.Wanted} sources wanted can be used within {reach}.";
        return draft.IsShort ? new PlanWarning(WarningCodes.Shortfall, message) : null;
    }

    private static PlanWarning? Mismatch(WaterSource source)
    {
        if (source.Mismatch is not var (listedMm, modelledMm))
        {
            return null;
        }

        var message =
            $"{source.Id} is listed on a main of {listedMm:0} mm, where the model has one of {modelledMm:0} mm.";
        return new PlanWarning(WarningCodes.MainMismatch, message) { HydrantId = source.Id };
    }

    private PlanWarning? SmallVolume(PlanDraft draft, WaterSource source)
    {
        if (source.LeftM3 is null)
        {
            return null;
        }

        var everyone = ground.Drafts.SelectMany(other => other.Crews).Where(crew => crew.Id == source.Id);
        if (
            source.MinutesAt(everyone.Sum(crew => crew.FlowLpm)) is not { } minutes
            || minutes >= draft.Policy.HoldMinutes
        )
        {
            return null;
        }

        var holds =
            source.DrawnM3 > 0
                ? $"has {source.LeftM3:0.#} of its {source.VolumeM3:0.#} m³ left"
                : $"holds {source.VolumeM3:0.#} m³";
        var message = $"{source.Id} {holds}, which lasts {(int)minutes} minutes.";
        return new PlanWarning(WarningCodes.SmallVolume, message) { HydrantId = source.Id, Minutes = (int)minutes };
    }

    private PlanWarning? NotChecked(PlanDraft draft, Crew crew)
    {
        var (source, draw) = (crew.Source, ground.DrawOf(draft, crew));
        if (!source.IsHydrant || crew.Trouble is not null || (draw.IsCheckable && !draft.IsGuess))
        {
            return null;
        }

        PlanWarning Because(string code, string why) =>
            new(code, $"{source.Id} is NOT checked: {why}.") { HydrantId = source.Id };

        if (ground.Overpressure(source) is { } fault)
        {
            var culprit = fault.LinkId is null ? "the model" : $"pump {fault.LinkId}";
            return Because(WarningCodes.NotChecked, $"{culprit} gives it an impossible pressure");
        }

        if (source.Network is not null && !source.IsAssumed)
        {
            var why = draft.IsGuess
                ? "the check could not be made in time"
                : "the network's model is not loaded or does not balance";
            return Because(WarningCodes.NotChecked, why);
        }

        var isWeak =
            !draft.IsGuess && draw.Mains is { } mains && ground.Forecast(mains).PressureM(draw) <= draw.ThresholdM;
        var doubt = isWeak ? ", and the nearest one could not give this flow" : "";
        return Because(WarningCodes.NoModel, $"it taps no modelled pipe{doubt}");
    }

    private PlanWarning? Elsewhere(PlanDraft draft, string truckId)
    {
        if (_incidentsOfTruck[truckId].FirstOrDefault(other => other != draft) is not { } other)
        {
            return null;
        }

        var message = $"{truckId} is also in incident {other.Id}. If that is the same fire, close one of the two.";
        return new PlanWarning(WarningCodes.TruckElsewhere, message) { TruckId = truckId, OtherIncidentId = other.Id };
    }
}
