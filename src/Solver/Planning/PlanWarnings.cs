using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>What a commander should know of a plan's crews and sources, as far as that takes no solve.</summary>
internal sealed class PlanWarnings(Fireground ground)
{
    /// <summary>A version that is overtaken sooner than this may never have been read.</summary>
    private static readonly TimeSpan ReadingTime = TimeSpan.FromMinutes(1);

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

    public IEnumerable<PlanWarning> For(PlanDraft draft, List<Offer> sources, IReadOnlyList<SkippedSource> skipped)
    {
        PlanWarning?[] warnings =
        [
            .. draft.FormerOrders.Select(former => Withdrawal(draft, former, skipped)),
            .. UnreadWithdrawals(draft),
            Shortfall(draft, skipped),
            .. sources.Select(source => NotChecked(draft, source)),
            .. sources.Select(source => SmallVolume(draft, source)),
            .. sources.Select(Mismatch),
            .. draft.Report.Trucks.Select(truck => Elsewhere(draft, truck.TruckId)),
        ];
        return warnings.OfType<PlanWarning>();
    }

    private static PlanWarning? Withdrawal(PlanDraft draft, FormerOrder former, IReadOnlyList<SkippedSource> skipped)
    {
        var (order, candidate) = former;
        if (draft.Has(candidate?.Id))
        {
            return null;
        }

        var why =
            candidate is null || !draft.IsInRange(candidate)
                ? "it is out of range, or no longer listed"
                : skipped.First(source => source.HydrantId == candidate.Id).Because();
        var message = $"{order.TruckId ?? "The crew"} must leave {order.HydrantId}, because {why}.";
        return new PlanWarning(WarningCodes.SourceWithdrawn, message)
        {
            HydrantId = order.HydrantId,
            TruckId = order.TruckId,
        };
    }

    private static PlanWarning? Shortfall(PlanDraft draft, IReadOnlyList<SkippedSource> skipped)
    {
        var radius = $"{draft.Policy.SearchRadiusM:0} m";
        var message =
            draft.Crews.Count + skipped.Count == 0
                ? $"No water source is known within {radius}."
                : $"Only {draft.Crews.Count} of the {draft.Wanted} sources wanted can be used within {radius}.";
        return draft.IsShort ? new PlanWarning(WarningCodes.Shortfall, message) : null;
    }

    private static PlanWarning? SmallVolume(PlanDraft draft, Offer offer)
    {
        var source = offer.Candidate.Source;
        if (source.MinutesAt(offer.Draw.FlowLpm) is not { } minutes || minutes >= draft.Policy.HoldMinutes)
        {
            return null;
        }

        var message = $"{source.Id} holds {source.VolumeM3:0.#} m³, which lasts {(int)minutes} minutes.";
        return new PlanWarning(WarningCodes.SmallVolume, message) { HydrantId = source.Id, Minutes = (int)minutes };
    }

    private static PlanWarning? Mismatch(Offer offer)
    {
        if (offer.Candidate.Source.Mismatch is not var (listedMm, modelledMm))
        {
            return null;
        }

        var message =
            $"{offer.Id} is listed on a main of {listedMm:0} mm, where the model has one of {modelledMm:0} mm.";
        return new PlanWarning(WarningCodes.MainMismatch, message) { HydrantId = offer.Id };
    }

    private IEnumerable<PlanWarning> UnreadWithdrawals(PlanDraft draft)
    {
        var isRecent = ground.Snapshot.Now.UtcDateTime - draft.Previous?.IssuedAt < ReadingTime;
        var earlier = isRecent && !draft.IsReported ? draft.Previous!.Warnings : [];
        return earlier.Where(warning => warning.Code == WarningCodes.SourceWithdrawn && !draft.Has(warning.HydrantId));
    }

    private PlanWarning? NotChecked(PlanDraft draft, Offer offer)
    {
        var (source, draw) = (offer.Candidate.Source, offer.Draw);
        if (!source.IsHydrant || (draw.IsCheckable && !draft.IsGuess))
        {
            return null;
        }

        PlanWarning Because(string code, string why) =>
            new(code, $"{source.Id} is NOT checked: {why}.") { HydrantId = source.Id };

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
