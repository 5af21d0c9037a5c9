using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>What makes each incoming message valid.</summary>
internal static class IncidentMessages
{
    public const int LongestReason = 1000;

    public static IncidentReported Reported(Fields fields) => Fire(fields, fields.Id("incidentId"));

    /// <summary>Everything in a report but its id, which a what-if does without.</summary>
    public static IncidentReported Fire(Fields fields, string incidentId)
    {
        fields.Require("location");
        var seen = new HashSet<string>();
        return new IncidentReported
        {
            IncidentId = incidentId,
            Revision = fields.WholeNumber("revision", 1, int.MaxValue) ?? 1,
            Location = Location(fields) ?? new GeoPoint(0, 0),
            FireType = fields.Text("fireType", Fields.LongestId),
            HydrantCount = fields.WholeNumber("hydrantCount", 1, Policy.MostSources),
            FlowLpm = fields.Number("flowLpm", 1, Policy.MostFlowLpm),
            Trucks = [.. fields.Objects("trucks", Policy.MostSources).Select(truck => Truck(truck, seen))],
        };
    }

    public static IncidentClosed Closed(Fields fields) => new() { IncidentId = fields.Id("incidentId") };

    public static HydrantStatusChanged HydrantStatus(Fields fields, TimeZoneInfo zone) =>
        new()
        {
            HydrantId = fields.Id("hydrantId"),
            InService = fields.Flag("inService"),
            ChangedAt = fields.Instant("changedAt", zone),
            Reason = fields.Text("reason", LongestReason),
        };

    public static PipeStatusChanged PipeStatus(Fields fields, TimeZoneInfo zone) =>
        new()
        {
            Network = fields.Id("network"),
            PipeId = fields.Id("pipeId"),
            Open = fields.Flag("open"),
            ChangedAt = fields.Instant("changedAt", zone),
            Reason = fields.Text("reason", LongestReason),
        };

    private static Truck Truck(Fields fields, HashSet<string> seen)
    {
        var id = fields.Id("truckId");
        if (id.Length > 0 && !seen.Add(id))
        {
            fields.Fail("truckId", $"repeats '{id}'");
        }

        // A fire is as real as ever when a truck has no fix, so nothing about a truck's position is an error.
        List<FieldError> faults = [];
        var location = Location(fields.NotingErrorsIn(faults));
        return new Truck { TruckId = id, Location = faults.Count == 0 ? location : null };
    }

    private static GeoPoint? Location(Fields owner)
    {
        if (owner.Object("location") is not { } point)
        {
            return null;
        }

        point.Require("lat", "lon");
        return new GeoPoint(point.Number("lat", -90, 90) ?? 0, point.Number("lon", -180, 180) ?? 0);
    }
}
