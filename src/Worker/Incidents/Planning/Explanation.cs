using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Worker.Incidents.Planning;

/// <summary>Why sources were passed over, and what a commander should know of those that were not.</summary>
internal static class Explanation
{
    /// <summary>Those nearer than the farthest taken, those that a crew must leave, and all of them where the plan is short.</summary>
    public static IReadOnlyList<SkippedSource> Skipped(this Decision decision)
    {
        var need = decision.Need;
        var taken = decision.Picks.Select(pick => pick.Candidate.Id).ToHashSet();
        var reachM =
            decision.Picks.Count < need.Wanted
                ? double.PositiveInfinity
                : decision.Picks[^1].Candidate.Source.DistanceM;
        return
        [
            .. need
                .Candidates.Where(candidate =>
                    !taken.Contains(candidate.Id)
                    && (
                        candidate.Source.DistanceM < reachM
                        || need.InDoubt.Contains(candidate.Id)
                        || decision.Refused.ContainsKey(candidate.Id)
                    )
                )
                .Select(candidate => Skip(decision, candidate)),
        ];
    }

    public static IEnumerable<PlanWarning> Warnings(this Decision decision)
    {
        var (need, policy) = (decision.Need, decision.Need.Policy);
        if (decision.Picks.Count < need.Wanted)
        {
            yield return new PlanWarning(
                WarningCodes.Shortfall,
                need.Candidates.Count == 0
                    ? $"No water source is known within {policy.SearchRadiusM:0} m."
                    : $"Only {decision.Picks.Count} of the {need.Wanted} sources wanted can be used within {policy.SearchRadiusM:0} m."
            );
        }

        foreach (var (source, pick) in decision.Picks.Select(pick => (pick.Candidate.Source, pick)))
        {
            if (pick.IsUnchecked)
            {
                var (code, why) = source.Network is null
                    ? (WarningCodes.NoModel, "it taps no modelled pipe")
                    : (WarningCodes.NotChecked, decision.WhyUnchecked);
                yield return new PlanWarning(code, $"{source.Id} is NOT checked: {why}.") { HydrantId = source.Id };
            }
            else if (
                source.Kind != SourceKind.Hydrant
                && source.VolumeM3 * 1000 / need.FlowLpm is { } lasts
                && lasts < policy.HoldMinutes
            )
            {
                yield return new PlanWarning(
                    WarningCodes.SmallVolume,
                    $"{source.Id} holds {source.VolumeM3:0.#} m³, which lasts {(int)lasts} minutes."
                )
                {
                    HydrantId = source.Id,
                    Minutes = (int)lasts,
                };
            }
        }

        foreach (var outlook in decision.Outlooks.Values)
        {
            if (outlook.NewlyNegative() is [var (junction, pressureM), ..] negative)
            {
                var message =
                    $"The plan takes {negative.Count} junction(s) below zero pressure; the lowest is {junction} at {pressureM:0.0} m.";
                yield return new PlanWarning(WarningCodes.NegativePressure, message) { JunctionId = junction };
            }

            if (outlook.FirstFailure(TimeSpan.FromMinutes(policy.HoldMinutes)) is var (hydrant, minute))
            {
                var message =
                    $"The plan will not hold for {policy.HoldMinutes} minutes: {hydrant} loses its pressure at minute {minute}.";
                yield return new PlanWarning(WarningCodes.WillNotHold, message)
                {
                    HydrantId = hydrant,
                    Minutes = minute,
                };
            }
        }
    }

    /// <summary>The reason as a clause that can follow "because".</summary>
    public static string Because(this SkippedSource skipped) =>
        skipped.Reason switch
        {
            SkipReasons.LowPressure when skipped.LimitingHydrantId == skipped.HydrantId =>
                $"it would have only {skipped.PressureM:0.0} m",
            SkipReasons.LowPressure => $"it would pull {skipped.LimitingHydrantId} down to {skipped.PressureM:0.0} m",
            SkipReasons.NegativePressure =>
                $"it would pull junction {skipped.LimitingJunctionId} down to {skipped.PressureM:0.0} m",
            SkipReasons.CutOff when skipped.LimitingHydrantId is { } other && other != skipped.HydrantId =>
                $"it would cut {other} off",
            SkipReasons.CutOff => "it is cut off from every supply",
            SkipReasons.NotConverged => "the network does not balance with it open",
            SkipReasons.OutOfService => "it is out of service",
            SkipReasons.Held => $"incident {skipped.HeldByIncidentId} holds it",
            SkipReasons.Unchecked => "it cannot be checked",
            SkipReasons.NotNeeded => "it is not needed",
            var other => other,
        };

    private static SkippedSource Skip(Decision decision, Candidate candidate)
    {
        var (source, refusal) = (candidate.Source, decision.Refused.GetValueOrDefault(candidate.Id));
        var byJunction = refusal?.Reason == RefusalReason.NegativePressure;
        return new SkippedSource
        {
            HydrantId = source.Id,
            Reason = (source, refusal?.Reason) switch
            {
                ({ InService: false }, _) => SkipReasons.OutOfService,
                ({ HeldBy: not null }, _) => SkipReasons.Held,
                ({ OnClosedPipe: true }, _) or (_, RefusalReason.CutOff) => SkipReasons.CutOff,
                (_, RefusalReason.LowPressure) => SkipReasons.LowPressure,
                (_, RefusalReason.NegativePressure) => SkipReasons.NegativePressure,
                (_, RefusalReason.Unsolved) => SkipReasons.NotConverged,
                _ => candidate.FireDraw is null ? SkipReasons.Unchecked : SkipReasons.NotNeeded,
            },
            LimitingHydrantId = byJunction ? null : refusal?.LimitingId,
            LimitingJunctionId = byJunction ? refusal?.LimitingId : null,
            PressureM = refusal?.PressureM is { } pressure ? Math.Round(pressure, 2) : null,
            HeldByIncidentId = source.HeldBy,
            Location = source.Location,
            DistanceToFireM = (int)Math.Round(source.DistanceM),
        };
    }
}
