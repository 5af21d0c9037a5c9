using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Desk;

/// <summary>A fire with no plan.</summary>
/// <param name="AfterRevision">The revision that had been accepted when it came; 0 if none had.</param>
internal sealed record RejectedReport(
    long Id,
    string? IncidentId,
    [property: JsonIgnore] int AfterRevision,
    DateTime RejectedAt,
    ReadableReport Readable,
    IReadOnlyList<FieldError> Errors
);

/// <summary>
/// Keeps reports that got no plan before the operators' eyes, since the fire is real however wrong its message. One
/// waits until it is placed or dismissed, a later revision is accepted, its incident is closed, or a day has passed.
/// </summary>
internal sealed class RejectedReports(NpgsqlDataSource database)
{
    /// <summary>A dispatch system that has gone wrong must not fill the database, or the screen.</summary>
    private const int MostKept = 1000;
    private const int MostListed = 100;
    private const int MostErrors = 10;

    private const string Columns = "id, incident_id, after_revision, rejected_at, readable::text, errors::text";

    /// <summary>A late copy of a revision that has been accepted since is no news.</summary>
    private const string Insert = """
        DELETE FROM rejected_report
        WHERE rejected_at < now() - interval '1 day'
          OR id IN (SELECT id FROM rejected_report ORDER BY id DESC OFFSET @MostKept);
        INSERT INTO rejected_report (digest, incident_id, after_revision, readable, errors)
        SELECT @digest, @incidentId, accepted, @readable::jsonb, @errors::jsonb
        FROM accepted_revision(@incidentId) accepted WHERE coalesce(@Revision > accepted, true)
        ON CONFLICT DO NOTHING;
        NOTIFY desk_changed
        """;

    /// <summary>Keeps an <c>incident-reported</c> body.</summary>
    public Task KeepAsync(byte[] body, InvalidMessageException invalid, CancellationToken cancellation)
    {
        var (incidentId, readable) = ReadableReport.Of(body);
        return KeepAsync(body, incidentId, readable, invalid.Errors, cancellation);
    }

    public Task KeepAsync(
        byte[] body,
        string? incidentId,
        ReadableReport readable,
        IEnumerable<FieldError> errors,
        CancellationToken cancellation
    )
    {
        // A parser's complaint may quote a NUL, which the database cannot hold.
        var storable = errors.Select(error => error with { Message = error.Message.Replace('\0', '\uFFFD') });
        var values = new
        {
            digest = SHA256.HashData(body),
            incidentId,
            readable.Revision,
            readable = JsonSerializer.Serialize(readable, MessageJson.Options),
            errors = JsonSerializer.Serialize(storable.Take(MostErrors), MessageJson.Options),
            MostKept,
        };
        return database.RunAsync(Insert, values, cancellation);
    }

    /// <summary>Newest first.</summary>
    public async Task<List<RejectedReport>> ListAsync(CancellationToken cancellation)
    {
        const string Sql = $"SELECT {Columns} FROM waiting_report ORDER BY id DESC LIMIT @MostListed";
        var rows = await database.ListAsync<Row>(Sql, new { MostListed }, cancellation);
        return rows.ConvertAll(row => row.ToReport());
    }

    /// <summary>Null once it no longer waits.</summary>
    public async Task<RejectedReport?> FindAsync(long id, CancellationToken cancellation)
    {
        const string Sql = $"SELECT {Columns} FROM waiting_report WHERE id = @id";
        return (await database.FindAsync<Row>(Sql, new { id }, cancellation))?.ToReport();
    }

    public Task SettleAsync(long id, string by, CancellationToken cancellation) =>
        database.RunAsync(
            "UPDATE rejected_report SET settled_by = @by WHERE id = @id AND settled_by IS NULL; NOTIFY desk_changed",
            new { id, by },
            cancellation
        );

    private sealed record Row(
        long Id,
        string? IncidentId,
        int AfterRevision,
        DateTime RejectedAt,
        string Readable,
        string Errors
    )
    {
        public RejectedReport ToReport()
        {
            var readable = JsonSerializer.Deserialize<ReadableReport>(Readable, MessageJson.Options)!;
            var errors = JsonSerializer.Deserialize<FieldError[]>(Errors, MessageJson.Options)!;
            return new RejectedReport(Id, IncidentId, AfterRevision, RejectedAt, readable, errors);
        }
    }
}
