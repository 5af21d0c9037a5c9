using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents.Desk;

/// <summary>As much of a rejected report as made sense.</summary>
internal sealed record ReadableReport
{
    public int? Revision { get; init; }

    /// <summary>Where the fire may be. An operator must still confirm it.</summary>
    public GeoPoint? Location { get; init; }

    public string? Address { get; init; }

    public string? FireType { get; init; }

    public IReadOnlyList<Truck> Trucks { get; init; } = [];

    public int? HydrantCount { get; init; }

    public double? FlowLpm { get; init; }

    /// <returns>No id where the report has none that could be used.</returns>
    public static (string? IncidentId, ReadableReport Readable) Of(byte[] body)
    {
        try
        {
            return Fields.Read(body, fields => Read(fields.NotingErrorsIn([])));
        }
        catch (InvalidMessageException)
        {
            // It is not even a JSON object.
            return (null, new ReadableReport());
        }
    }

    private static (string?, ReadableReport) Read(Fields forgiving)
    {
        var report = IncidentMessages.Reported(forgiving);
        var named = report.Trucks.Where(truck => truck.TruckId.Length > 0);
        var readable = new ReadableReport
        {
            Revision = forgiving.WholeNumber("revision", 1, int.MaxValue),
            Location = IncidentMessages.SoundLocation(forgiving),
            Address = report.Address,
            FireType = report.FireType,
            Trucks = [.. named.DistinctBy(truck => truck.TruckId)],
            HydrantCount = report.HydrantCount,
            FlowLpm = report.FlowLpm,
        };
        return (report.IncidentId.Length > 0 ? report.IncidentId : null, readable);
    }
}
