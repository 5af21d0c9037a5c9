using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Incidents.Planning;

/// <summary>Turns a decision into the message that dispatch receives.</summary>
internal static class PlanMessage
{
    public static HydrantsAssigned Compose(
        IncidentReported report,
        Decision decision,
        HydrantsAssigned? previous,
        Func<Mains, NetworkVersion> versionOf,
        DateTimeOffset now
    )
    {
        var (need, before) = (decision.Need, previous?.Assignments ?? []);
        var truckAt = MatchTrucks(report.Trucks, decision.Picks, before);
        var skipped = decision.Skipped();
        return new HydrantsAssigned
        {
            IncidentId = report.IncidentId,
            Revision = report.Revision,
            Version = (previous?.Version ?? 0) + 1,
            Status = decision.Status,
            IssuedAt = ToMillisecond(now),
            Assignments =
            [
                .. decision.Picks.Select(pick => new Assignment
                {
                    TruckId = truckAt.GetValueOrDefault(pick.Candidate.Id),
                    HydrantId = pick.Candidate.Id,
                    Kind = pick.Candidate.Source.Kind,
                    Location = pick.Candidate.Source.Location,
                    FlowLpm = need.FlowLpm,
                    PressureM = pick.PressureM is { } pressure ? Math.Round(pressure, 2) : null,
                    DistanceToFireM = (int)Math.Round(pick.Candidate.Source.DistanceM),
                    HoseCount = need.Policy.HosesFor(pick.Candidate.Source.DistanceM),
                }),
            ],
            UnassignedTruckIds = [.. report.Trucks.Select(truck => truck.TruckId).Except(truckAt.Values)],
            Skipped = skipped,
            Warnings = [.. Withdrawals(report, decision, before, skipped), .. decision.Warnings()],
            Basis = new PlanBasis
            {
                Networks = [.. decision.Outlooks.Keys.Select(versionOf)],
                ModelTimeS = decision.Outlooks.Keys.FirstOrDefault()?.State.TimeS,
                ThresholdM = need.Policy.ThresholdM,
            },
        };
    }

    public static HydrantsAssigned Release(
        string incidentId,
        HydrantsAssigned? previous,
        Policy policy,
        bool expired,
        DateTimeOffset now
    ) =>
        new()
        {
            IncidentId = incidentId,
            Revision = previous?.Revision ?? 0,
            Version = (previous?.Version ?? 0) + 1,
            Status = PlanStatus.Released,
            IssuedAt = ToMillisecond(now),
            Warnings = expired
                ?
                [
                    new PlanWarning(
                        WarningCodes.Expired,
                        $"Nothing was heard of this incident for {policy.ExpiryHours:0.####} hours. A higher revision reopens it."
                    ),
                ]
                : [],
            Basis = new PlanBasis { ThresholdM = policy.ThresholdM },
        };

    /// <summary>Whether two plans tell crews the same. Pressures move with every neighbouring fire, and alone make no new version.</summary>
    public static bool SaysTheSame(HydrantsAssigned one, HydrantsAssigned other)
    {
        static HashSet<(string?, string, SourceKind, GeoPoint, double, bool)> Orders(HydrantsAssigned plan) =>
            [
                .. plan.Assignments.Select(order =>
                    (order.TruckId, order.HydrantId, order.Kind, order.Location, order.FlowLpm, order.PressureM is null)
                ),
            ];

        return one.Status == other.Status
            && Orders(one).SetEquals(Orders(other))
            && !one.Basis.Networks.Any(network =>
                other.Basis.Networks.Any(same => same.Name == network.Name && same.Version != network.Version)
            );
    }

    /// <summary>A crew that keeps its source keeps its truck there. Other trucks go the least total distance, and those with no location go last.</summary>
    private static Dictionary<string, string> MatchTrucks(
        IReadOnlyList<Truck> trucks,
        IReadOnlyList<Pick> picks,
        IReadOnlyList<Assignment> before
    )
    {
        var truckAt = before
            .Where(order =>
                trucks.Any(truck => truck.TruckId == order.TruckId)
                && picks.Any(pick => pick.Candidate.Id == order.HydrantId)
            )
            .ToDictionary(order => order.HydrantId, order => order.TruckId!);
        var waiting = trucks
            .Where(truck => !truckAt.ContainsValue(truck.TruckId))
            .ToLookup(truck => truck.Location is not null);
        Truck[] located = [.. waiting[true]];
        Candidate[] open =
        [
            .. picks.Select(pick => pick.Candidate).Where(candidate => !truckAt.ContainsKey(candidate.Id)),
        ];

        double[][] metres =
        [
            .. located.Select(truck =>
                Array.ConvertAll(open, candidate => truck.Location!.MetresTo(candidate.Source.Location))
            ),
        ];
        foreach (
            var (truck, source) in located.Zip(
                TruckMatching.Match(located.Length, open.Length, (truck, source) => metres[truck][source])
            )
        )
        {
            if (source is { } index)
            {
                truckAt[open[index].Id] = truck.TruckId;
            }
        }

        foreach (
            var (truck, candidate) in waiting[false]
                .Zip(open.Where(candidate => !truckAt.ContainsKey(candidate.Id)).ToList())
        )
        {
            truckAt[candidate.Id] = truck.TruckId;
        }

        return truckAt;
    }

    private static IEnumerable<PlanWarning> Withdrawals(
        IncidentReported report,
        Decision decision,
        IReadOnlyList<Assignment> before,
        IReadOnlyList<SkippedSource> skipped
    ) =>
        from order in before
        where
            decision.Picks.All(pick => pick.Candidate.Id != order.HydrantId)
            && (order.TruckId is null || report.Trucks.Any(truck => truck.TruckId == order.TruckId))
        let why = skipped.FirstOrDefault(source => source.HydrantId == order.HydrantId)?.Because()
            ?? (
                decision.Need.Candidates.Any(candidate => candidate.Id == order.HydrantId)
                    ? "it is not needed"
                    : "it is out of range, or no longer listed"
            )
        select new PlanWarning(
            WarningCodes.SourceWithdrawn,
            $"{order.TruckId ?? "The crew"} must leave {order.HydrantId}, because {why}."
        )
        {
            HydrantId = order.HydrantId,
            TruckId = order.TruckId,
        };

    private static DateTime ToMillisecond(DateTimeOffset instant) =>
        DateTimeOffset.FromUnixTimeMilliseconds(instant.ToUnixTimeMilliseconds()).UtcDateTime;
}
