using HydrantDispatch.Solver.Planning;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A crew's word that no plan has yet taken in.</summary>
internal sealed record CrewReportRow
{
    /// <summary>
    /// A word about an incident that dispatch has not reported holds its source for an hour. Its id is then likelier
    /// to be wrong than early, and nobody would ever close it.
    /// </summary>
    private const string Pending = """
        crew_report WHERE pending AND (
          heard_at > now() - interval '1 hour' OR incident_id = @named
          OR EXISTS (SELECT FROM incident WHERE incident.id = incident_id))
        """;

    /// <summary>The words, and then the sources that they name.</summary>
    public const string Queries = $"""
        SELECT id, incident_id, truck_id, source_id, flow_lpm, intake_pressure_m, taken_at
        FROM {Pending} ORDER BY taken_at, id;
        SELECT {SourceRow.Columns} FROM source_state source WHERE id = ANY(ARRAY(SELECT source_id FROM {Pending}))
        """;

    public long Id { get; init; }

    public required string IncidentId { get; init; }

    public required string TruckId { get; init; }

    public string? SourceId { get; init; }

    public double? FlowLpm { get; init; }

    public double? IntakePressureM { get; init; }

    public DateTimeOffset TakenAt { get; init; }

    public CrewReport ToReport(IEnumerable<SourceRow> sources) =>
        new(Id, IncidentId, TruckId, SourceId, TakenAt)
        {
            Source = sources.FirstOrDefault(source => source.Id == SourceId)?.ToSource(),
            FlowLpm = FlowLpm,
            IntakePressureM = IntakePressureM,
        };
}
