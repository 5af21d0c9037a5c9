using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Desk;

/// <summary>
/// An operator's changes to a report. Each is applied to the report as it stands at that moment, so two desks never
/// undo each other. Each returns the plan, and is safe to repeat.
/// </summary>
internal sealed class Amendments(NpgsqlDataSource database, Dispatcher dispatcher)
{
    /// <param name="trucks">Each says what it is added for.</param>
    public Task<string> AddTrucksAsync(
        string incidentId,
        IReadOnlyList<Truck> trucks,
        string by,
        CancellationToken cancellation
    )
    {
        IncidentReported Add(Incident? incident)
        {
            var report = OpenReport(incident, incidentId);
            Truck[] all = [.. report.Trucks.UnionBy(trucks, truck => truck.TruckId)];
            return all.Length <= Policy.MostSources
                ? report with
                {
                    Trucks = all,
                }
                : throw ProblemException.Conflict($"An incident can have at most {Policy.MostSources} trucks.");
        }

        string[] truckIds = [.. trucks.Select(truck => truck.TruckId)];
        var action = new IncidentAction(incidentId, ActionKind.TrucksAdded, by) { TruckIds = truckIds };
        return AmendAsync(Add, action, cancellation);
    }

    public Task<string> StandDownAsync(string incidentId, string truckId, string by, CancellationToken cancellation)
    {
        IncidentReported Remove(Incident? incident)
        {
            var report = OpenReport(incident, incidentId);
            var leaving = report.Trucks.FirstOrDefault(truck => truck.TruckId == truckId);
            if (leaving is null)
            {
                throw ProblemException.NotFound($"Incident '{incidentId}' lists no truck '{truckId}'.");
            }

            // With none of dispatch's trucks left, the number of sources would jump to the policy's.
            var left = report.Trucks.Where(truck => truck != leaving).ToList();
            var wasLastListed = leaving.AddedFor is null && left.TrueForAll(truck => truck.AddedFor is not null);
            if (wasLastListed && left.Count == 0)
            {
                throw ProblemException.Conflict($"'{truckId}' is the last truck. Close the incident instead.");
            }

            return report with
            {
                Trucks = left,
                HydrantCount = report.HydrantCount ?? (wasLastListed ? 1 : null),
            };
        }

        var action = new IncidentAction(incidentId, ActionKind.TruckStoodDown, by) { TruckIds = [truckId] };
        return AmendAsync(Remove, action, cancellation);
    }

    /// <summary>
    /// Plans a rejected report at the place that an operator has found. What could not be read of it is taken from the
    /// incident, if there is one. A revision that dispatch has corrected replaces all this.
    /// </summary>
    public Task<string> PlaceAsync(RejectedReport rejected, GeoPoint place, string by, CancellationToken cancellation)
    {
        var incidentId = rejected.IncidentId ?? $"rejected-{rejected.Id}";
        var readable = rejected.Readable;
        IncidentReported Place(Incident? incident)
        {
            var known = incident?.Report
                ?? new IncidentReported
                {
                    IncidentId = incidentId,
                    Revision = 0,
                    Location = place,
                };
            if (known.Revision > rejected.AfterRevision)
            {
                throw ProblemException.Conflict("Dispatch has since sent a report that was accepted.");
            }

            // A truck that is missing may only have been unreadable, so none is dropped.
            return known with
            {
                Location = place,
                Address = readable.Address ?? known.Address,
                FireType = readable.FireType ?? known.FireType,
                HydrantCount = readable.HydrantCount ?? known.HydrantCount,
                FlowLpm = readable.FlowLpm ?? known.FlowLpm,
                Trucks = [.. readable.Trucks.UnionBy(known.Trucks, truck => truck.TruckId)],
            };
        }

        return AmendAsync(Place, new IncidentAction(incidentId, ActionKind.Placed, by), cancellation);
    }

    private static IncidentReported OpenReport(Incident? incident, string incidentId) =>
        incident switch
        {
            null => throw ProblemException.NotFound($"There is no incident '{incidentId}'."),
            { Plan.Status: PlanStatus.Released } => throw ProblemException.Conflict("The incident is closed."),
            _ => incident.Report!,
        };

    private async Task<string> AmendAsync(
        Func<Incident?, IncidentReported> amend,
        IncidentAction action,
        CancellationToken cancellation
    )
    {
        string? plan = null;
        while (plan is null)
        {
            var incident = await Incident.LatestAsync(database, action.IncidentId, cancellation);
            var version = incident?.Plan.Version ?? await ErasedVersionAsync(action.IncidentId, cancellation);
            plan = await dispatcher.TryAmendAsync(amend(incident), version, action, cancellation);
        }

        return plan;
    }

    /// <summary>An incident that retention has erased keeps its version. One that never was has 0.</summary>
    private Task<int> ErasedVersionAsync(string id, CancellationToken cancellation) =>
        database.FindAsync<int>("SELECT version FROM incident WHERE id = @id AND pruned", new { id }, cancellation);
}
