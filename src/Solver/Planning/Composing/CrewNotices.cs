using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Drafts;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// Finds the changes of orders in a new version. Each is raised once, however long its warning stands.
/// </summary>
internal static class CrewNotices
{
    public static IReadOnlyList<CrewNotice> RaisedBy(HydrantsAssigned plan, PlanDraft draft)
    {
        var withdrawn = draft.FormerOrders.Where(former => !draft.Keeps(former)).Select(former => former.Order);
        var failed = plan.Warnings.Where(warning => warning.Code == WarningCodes.TakenUnsafe && IsNew(warning, draft));
        var lowered = plan.Assignments.Where(order => order.FlowLpm < FlowSoFar(order, draft));
        return
        [
            .. withdrawn.Select(order => new CrewNotice(NoticeKind.Move, order.TruckId, order.HydrantId)),
            .. failed.Select(warning => new CrewNotice(NoticeKind.Move, warning.TruckId, warning.HydrantId!)),
            .. MovedRelays(plan, draft),
            .. lowered.Select(order => new CrewNotice(NoticeKind.LowerFlow, order.TruckId, order.HydrantId)),
        ];
    }

    /// <summary>A truck that has left the incident, or has said where it is, need not be told.</summary>
    private static IEnumerable<CrewNotice> MovedRelays(HydrantsAssigned plan, PlanDraft draft)
    {
        var posts = plan.Assignments.SelectMany(order => order.Relays ?? []).ToList();
        bool IsMoved(RelayPump before) =>
            draft.HasTruck(before.TruckId)
            && draft.Heard.All(word => word.TruckId != before.TruckId)
            && !posts.Exists(post => post.TruckId == before.TruckId && post.Location == before.Location);

        foreach (var order in draft.Previous?.Assignments ?? [])
        {
            foreach (var relay in order.Relays?.Where(IsMoved) ?? [])
            {
                yield return new CrewNotice(NoticeKind.MoveRelay, relay.TruckId, order.HydrantId);
            }
        }
    }

    private static bool IsNew(PlanWarning warning, PlanDraft draft)
    {
        var earlier = draft.Previous?.Warnings ?? [];
        return !earlier.Any(one => one.Code == warning.Code && one.TruckId == warning.TruckId);
    }

    /// <summary>What a crew takes its flow at this source to be. Null where the source is new to it.</summary>
    private static double? FlowSoFar(Assignment order, PlanDraft draft)
    {
        var said = draft.Heard.LastOrDefault(word => word.TruckId == order.TruckId && word.SourceId == order.HydrantId);
        if (said is null)
        {
            var atSource = draft.FormerOrders.Where(former => former.Candidate?.Id == order.HydrantId);
            return atSource.FirstOrDefault(former => former.Order.TruckId == order.TruckId)?.Order.FlowLpm;
        }

        var told = draft.Previous?.Assignments.FirstOrDefault(earlier =>
            earlier.TruckId == order.TruckId && earlier.HydrantId == order.HydrantId
        );
        return said.FlowLpm > 0 ? said.FlowLpm : told?.FlowLpm ?? draft.FlowLpm;
    }
}
