using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>What makes each incoming message valid.</summary>
internal static class IncidentMessages
{
    public const int LongestReason = 1000;

    private const int LongestAddress = 500;
    private const int MostReadings = 1000;
    private const double HighestLevelM = 10_000;

    /// <summary>A full vacuum, and more than any hose would bear.</summary>
    private const double LowestIntakeM = -10;
    private const double HighestIntakeM = 300;

    public static IncidentReported Reported(Fields fields) => Fire(fields, fields.Id("incidentId"));

    /// <summary>Everything in a report but its id, which a what-if does without.</summary>
    public static IncidentReported Fire(Fields fields, string incidentId)
    {
        fields.Require("location");
        return new IncidentReported
        {
            IncidentId = incidentId,
            Revision = fields.WholeNumber("revision", 1, int.MaxValue) ?? 1,
            Location = Location(fields) ?? new GeoPoint(0, 0),
            Address = Address(fields),
            FireType = fields.Text("fireType", Fields.LongestId),
            HydrantCount = fields.WholeNumber("hydrantCount", 1, Policy.MostSources),
            FlowLpm = fields.Number("flowLpm", 1, Policy.MostFlowLpm),
            Trucks = Trucks(fields),
        };
    }

    public static IReadOnlyList<Truck> Trucks(Fields fields)
    {
        HashSet<string> seen = [];
        return [.. fields.Objects("trucks", Policy.MostSources).Select(truck => Truck(truck, seen))];
    }

    public static GeoPoint? Location(Fields owner)
    {
        if (owner.Object("location") is not { } point)
        {
            return null;
        }

        point.Require("lat", "lon");
        return new GeoPoint(point.Number("lat", -90, 90) ?? 0, point.Number("lon", -180, 180) ?? 0);
    }

    /// <summary>Null where it is absent or wrong, and then nothing is noted against the message.</summary>
    public static GeoPoint? SoundLocation(Fields owner)
    {
        List<FieldError> faults = [];
        var location = Location(owner.NotingErrorsIn(faults));
        return faults.Count == 0 ? location : null;
    }

    public static IncidentClosed Closed(Fields fields) => new() { IncidentId = fields.Id("incidentId") };

    public static SourceTaken Taken(Fields fields, TimeZoneInfo zone) => Taken(fields, zone, fields.Id("incidentId"));

    /// <summary>Everything in a crew's word but its incident, which a route has in its path.</summary>
    public static SourceTaken Taken(Fields fields, TimeZoneInfo zone, string incidentId) =>
        new()
        {
            IncidentId = incidentId,
            TruckId = fields.Id("truckId"),
            HydrantId = fields.IsNull("hydrantId") ? null : fields.Id("hydrantId"),
            FlowLpm = fields.Number("flowLpm", 0, Policy.MostFlowLpm),
            IntakePressureM = fields.Number("intakePressureM", LowestIntakeM, HighestIntakeM),
            TakenAt = fields.Instant("takenAt", zone),
        };

    public static SourceBlocked Blocked(Fields fields) => Blocked(fields, fields.Id("incidentId"));

    public static SourceBlocked Blocked(Fields fields, string incidentId) =>
        new()
        {
            IncidentId = incidentId,
            HydrantId = fields.Id("hydrantId"),
            Blocked = fields.Flag("blocked", otherwise: true),
        };

    public static HydrantStatusChanged HydrantStatus(Fields fields, TimeZoneInfo zone) =>
        new()
        {
            HydrantId = fields.Id("hydrantId"),
            InService = fields.Flag("inService"),
            ChangedAt = fields.Instant("changedAt", zone),
            Until = OutageEnd(fields, zone),
            Reason = fields.Text("reason", LongestReason),
        };

    public static PipeStatusChanged PipeStatus(Fields fields, TimeZoneInfo zone) =>
        new()
        {
            Network = fields.Id("network"),
            PipeId = fields.Id("pipeId"),
            Open = fields.Flag("open"),
            ChangedAt = fields.Instant("changedAt", zone),
            Until = OutageEnd(fields, zone),
            Reason = fields.Text("reason", LongestReason),
        };

    public static SupplyMeasured Supply(Fields fields, TimeZoneInfo zone) => Supply(fields, zone, fields.Id("network"));

    /// <summary>Everything in a measurement but its network, which a route has in its path.</summary>
    public static SupplyMeasured Supply(Fields fields, TimeZoneInfo zone, string network)
    {
        HashSet<string> tankIds = [];
        TankLevel Level(Fields tank)
        {
            tank.Require("levelM");
            return new TankLevel
            {
                TankId = UniqueId(tank, "tankId", tankIds),
                LevelM = tank.Number("levelM", 0, HighestLevelM) ?? 0,
            };
        }

        HashSet<string> pumpIds = [];
        PumpState State(Fields pump) =>
            new() { PumpId = UniqueId(pump, "pumpId", pumpIds), Running = pump.Flag("running") };

        return new SupplyMeasured
        {
            Network = network,
            MeasuredAt = fields.Instant("measuredAt", zone),
            Tanks = [.. fields.Objects("tanks", MostReadings).Select(Level)],
            Pumps = [.. fields.Objects("pumps", MostReadings).Select(State)],
        };
    }

    public static DateTimeOffset? OutageEnd(Fields fields, TimeZoneInfo zone)
    {
        var until = fields.Instant("until", zone);
        if (until <= fields.NotingErrorsIn([]).Instant("changedAt", zone))
        {
            fields.Fail("until", "must be after changedAt");
        }

        return until;
    }

    /// <summary>It is only for people to read, so no fire is refused over it.</summary>
    private static string? Address(Fields fields)
    {
        var address = fields.NotingErrorsIn([]).Text("address", Fields.MostBytes);
        if (address?.Length > LongestAddress)
        {
            return address[..(char.IsHighSurrogate(address[LongestAddress - 1]) ? LongestAddress - 1 : LongestAddress)];
        }

        return address;
    }

    private static string UniqueId(Fields fields, string name, HashSet<string> seen)
    {
        var id = fields.Id(name);
        if (id.Length > 0 && !seen.Add(id))
        {
            fields.Fail(name, $"repeats '{id}'");
        }

        return id;
    }

    /// <summary>A fire is as real as ever when a truck has no fix, so nothing about its position is an error.</summary>
    private static Truck Truck(Fields fields, HashSet<string> seen) =>
        new() { TruckId = UniqueId(fields, "truckId", seen), Location = SoundLocation(fields) };
}
