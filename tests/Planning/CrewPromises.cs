using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Passes events on to a town, and holds its plans to what crews are promised whatever happens.</summary>
internal sealed class CrewPromises(PlanningTown town)
{
    private readonly Dictionary<string, string> _sourceOfTruck = [];
    private readonly Dictionary<string, string[]> _listedTrucks = [];
    private string? _speaker;
    private int _versionsChecked;

    public void Take(string truck, string? source, double? flowLpm, double? intakeM)
    {
        _speaker = truck;
        _sourceOfTruck.Remove(truck);
        if (source is not null)
        {
            _sourceOfTruck[truck] = source;
        }

        town.Take(truck, source, flowLpm, intakeM);
    }

    /// <summary>No new fire takes a source away, or lowers a flow to under the least.</summary>
    public void Report(IncidentReported report)
    {
        string[] listed = [.. report.Trucks.Select(truck => truck.TruckId)];
        foreach (var dropped in _listedTrucks.GetValueOrDefault(report.IncidentId, []).Except(listed))
        {
            _sourceOfTruck.Remove(dropped);
        }

        _listedTrucks[report.IncidentId] = listed;
        var before = report.Revision == 1 ? town.OpenPlans.ToList() : [];
        town.Report(report);
        foreach (
            var (incidentId, order) in before.SelectMany(
                plan => plan.Assignments,
                (plan, order) => (plan.IncidentId, order)
            )
        )
        {
            var now = Assert.Single(town[incidentId].Assignments, one =>
                (one.HydrantId, one.TruckId) == (order.HydrantId, order.TruckId)
            );
            Assert.InRange(now.FlowLpm, Math.Min(order.FlowLpm, 500), order.FlowLpm);
        }
    }

    public void Check(string when)
    {
        CheckThatNoTakenSourceHasMoved(when);
        CheckThatReducedFlowsAreTold(when);
        CheckThatFlowsSettle(when);
        CheckThatChangedOrdersRaiseNotices(when);
    }

    /// <summary>
    /// Unless a crew has just spoken for itself, it gets a notice exactly when it is moved or lowered.
    /// </summary>
    private void CheckThatChangedOrdersRaiseNotices(string when)
    {
        foreach (var change in town.Issued.Skip(_versionsChecked).Where(one => one.Plan.Status != PlanStatus.Released))
        {
            var plan = change.Plan;
            var before = town.Issued.Find(one =>
                (one.Plan.IncidentId, one.Plan.Version + 1) == (plan.IncidentId, plan.Version)
            );
            var staying = change.Report!.Trucks.Select(truck => truck.TruckId).Where(truck => truck != _speaker);
            foreach (var old in before?.Plan.Assignments.Where(order => staying.Contains(order.TruckId)) ?? [])
            {
                var now = plan.Assignments.FirstOrDefault(order => order.TruckId == old.TruckId);
                bool HasFailed(HydrantsAssigned version) =>
                    version.Warnings.Any(one => one.Code == "taken-unsafe" && one.TruckId == old.TruckId);

                var isMoved = now?.HydrantId != old.HydrantId;
                var mustMove = isMoved || (HasFailed(plan) && !HasFailed(before!.Plan));
                var mustLower = !isMoved && now!.FlowLpm < old.FlowLpm;
                var raised = change
                    .Notices.Where(notice => notice.TruckId == old.TruckId)
                    .Select(notice => notice.Kind);
                Assert.True(
                    (raised.Contains(NoticeKind.Move), raised.Contains(NoticeKind.LowerFlow)) == (mustMove, mustLower),
                    $"{when}: {old.TruckId} goes from {old.HydrantId} {old.FlowLpm} to {now?.HydrantId} {now?.FlowLpm}, with the notices [{string.Join(", ", raised)}]"
                );
            }
        }

        _versionsChecked = town.Issued.Count;
        _speaker = null;
    }

    private void CheckThatNoTakenSourceHasMoved(string when)
    {
        var open = town.OpenPlans.Select(plan => plan.IncidentId).ToHashSet();
        var said = _sourceOfTruck
            .Where(word => open.Contains(word.Key[..^1]))
            .Select(word => $"{word.Key} {word.Value}");
        var taken = town.OpenPlans.SelectMany(plan => plan.Assignments).Where(order => order.Taken);
        var planned = taken.Select(order => $"{order.TruckId} {order.HydrantId}");
        Assert.True(said.Order().SequenceEqual(planned.Order()), $"{when}: crews are on {string.Join(", ", said)}");
    }

    private void CheckThatReducedFlowsAreTold(string when)
    {
        foreach (var plan in town.OpenPlans)
        {
            foreach (var order in plan.Assignments.Where(order => order.WantedFlowLpm is not null))
            {
                var isTold = plan.Warnings.Any(one =>
                    (one.Code, one.HydrantId, one.FlowLpm) == ("reduced-flow", order.HydrantId, order.FlowLpm)
                );
                Assert.True(
                    isTold && plan.Status != PlanStatus.Complete,
                    $"{when}: {order.HydrantId} is lowered in silence"
                );
                Assert.True(order.FlowLpm % 100 == 0, $"{when}: no operator can set {order.FlowLpm}");
            }
        }
    }

    /// <summary>While the world stands still, reviews come to an end, and take back nothing that they gave.</summary>
    private void CheckThatFlowsSettle(string when)
    {
        var alreadyIssued = town.Issued.Count;
        town.Review();

        var orders = town.Issued.Skip(alreadyIssued).SelectMany(change => change.Plan.Assignments);
        foreach (var crew in orders.GroupBy(order => (order.TruckId, order.HydrantId), order => order.FlowLpm))
        {
            var directions = crew.Zip(crew.Skip(1), (from, to) => Math.Sign(to - from)).Where(sign => sign != 0);
            Assert.True(directions.Distinct().Count() <= 1, $"{when}: {crew.Key} goes {string.Join(", ", crew)}");
        }
    }
}
