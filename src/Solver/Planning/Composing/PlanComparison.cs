using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// When a plan deserves a new version. Figures move all the time, and each version calls on someone's attention.
/// </summary>
internal static class PlanComparison
{
    /// <summary>A published pressure is never left standing more than this above the present one.</summary>
    public const double NoticeableFallM = 1;

    /// <summary>Minutes are whole, and counted from each version's own time.</summary>
    private static readonly TimeSpan NoticeablySooner = TimeSpan.FromMinutes(2);

    public static bool SaysSomethingNew(HydrantsAssigned published, HydrantsAssigned next) =>
        published.Status != next.Status
        || !Orders(published).SetEquals(Orders(next))
        || !Concerns(published).SetEquals(Concerns(next))
        || HasNewModel(published, next)
        || HasFallen(published, next)
        || FailsSooner(published, next);

    /// <summary>A flow that had to be lowered frees nothing: the water is gone, or has gone to another fire.</summary>
    public static bool FreesWater(HydrantsAssigned? published, HydrantsAssigned next)
    {
        bool GoesOn(Assignment before) =>
            next.Assignments.Any(order =>
                IsSameCrew(order, before) && (order.WantedFlowLpm ?? order.FlowLpm) >= before.FlowLpm
            );

        return published?.Assignments.All(GoesOn) == false;
    }

    private static bool IsSameCrew(Assignment one, Assignment other) =>
        one.HydrantId == other.HydrantId && one.TruckId == other.TruckId;

    private static HashSet<OrderGist> Orders(HydrantsAssigned plan) => [.. plan.Assignments.Select(OrderGist.Of)];

    /// <summary>What the warnings are about. A withdrawal tells of a change, and is no standing concern.</summary>
    private static HashSet<(string, string?, string?, string?, string?)> Concerns(HydrantsAssigned plan) =>
        [
            .. plan
                .Warnings.Where(warning => warning.Code != WarningCodes.SourceWithdrawn)
                .Select(warning =>
                    (
                        warning.Code,
                        warning.HydrantId,
                        warning.TruckId,
                        warning.OtherIncidentId,
                        warning.Building?.BuildingId
                    )
                ),
        ];

    private static bool HasNewModel(HydrantsAssigned published, HydrantsAssigned next) =>
        published.Basis.Networks.Any(before =>
            next.Basis.Networks.Any(now => now.Name == before.Name && now.Version != before.Version)
        );

    private static bool HasFallen(HydrantsAssigned published, HydrantsAssigned next) =>
        published.Assignments.Any(before =>
            next.Assignments.Any(now => IsSameCrew(now, before) && before.PressureM - now.PressureM > NoticeableFallM)
        );

    private static bool FailsSooner(HydrantsAssigned published, HydrantsAssigned next)
    {
        var expected = FailureTimes(published);
        return FailureTimes(next).Any(failure => expected[failure.Key] - failure.Value > NoticeablySooner);
    }

    private static Dictionary<string, DateTime> FailureTimes(HydrantsAssigned plan) =>
        plan
            .Warnings.Where(warning => warning.Code == WarningCodes.WillNotHold)
            .ToDictionary(warning => warning.HydrantId!, warning => plan.IssuedAt.AddMinutes(warning.Minutes!.Value));

    /// <summary>What a crew must be told of at once, if it changes.</summary>
    private sealed record OrderGist(
        string? TruckId,
        string HydrantId,
        SourceKind Kind,
        GeoPoint Location,
        double FlowLpm,
        bool HasPressure,
        int? PumpPressureM,
        int? Relays
    )
    {
        public static OrderGist Of(Assignment order) =>
            new(
                order.TruckId,
                order.HydrantId,
                order.Kind,
                order.Location,
                order.FlowLpm,
                order.PressureM is not null,
                order.PumpPressureM,
                order.Relays?.Count
            );
    }
}
