using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Cap;

/// <summary>
/// Gives each alert its incident and a revision, in whatever order alerts arrive and however often. One that was sent
/// before the latest gets revision 0, and so changes nothing.
/// </summary>
internal static class CapLinks
{
    private const string SelectLinked = """
        SELECT incident_id FROM cap_alert
        WHERE (sender, identifier) IN (SELECT * FROM unnest(@senders, @identifiers)) ORDER BY sent LIMIT 1
        """;

    private const string SelectIsKnown = """
        SELECT EXISTS (SELECT FROM incident WHERE id = @id) OR EXISTS (SELECT FROM cap_alert WHERE incident_id = @id)
        """;

    /// <summary>
    /// What it refers to is entered too, so that such an alert finds the same incident if it comes late.
    /// </summary>
    private const string Enter = """
        INSERT INTO cap_alert (sender, identifier, sent, incident_id, revision)
        SELECT @Sender, @Identifier, @Sent, @incidentId,
          CASE WHEN max(sent) > @Sent THEN 0 ELSE greatest(max(revision), accepted_revision(@incidentId)) + 1 END
        FROM cap_alert WHERE incident_id = @incidentId AND revision > 0
        ON CONFLICT DO NOTHING;
        INSERT INTO cap_alert (sender, identifier, sent, incident_id, revision)
        SELECT *, @incidentId, 0 FROM unnest(@senders, @identifiers, @times)
        ON CONFLICT DO NOTHING;
        SELECT incident_id, revision FROM cap_alert WHERE (sender, identifier, sent) = (@Sender, @Identifier, @Sent)
        """;

    public static async Task<(string IncidentId, int Revision)> LinkAsync(
        NpgsqlDataSource database,
        CapAlert alert,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.RunAsync("SET LOCAL idle_in_transaction_session_timeout = '3s'", null, cancellation);
        await connection.LockAsync(AdvisoryLock.CapAlerts, cancellation);

        var values = new
        {
            alert.Id.Sender,
            alert.Id.Identifier,
            alert.Id.Sent,
            incidentId = await IncidentOfAsync(connection, alert, cancellation),
            senders = alert.References.Select(reference => reference.Sender).ToArray(),
            identifiers = alert.References.Select(reference => reference.Identifier).ToArray(),
            times = alert.References.Select(reference => reference.Sent).ToArray(),
        };
        var link = await connection.FindAsync<(string, int)>(Enter, values, cancellation);
        await transaction.CommitAsync(cancellation);
        return link;
    }

    private static async Task<string> IncidentOfAsync(
        NpgsqlConnection connection,
        CapAlert alert,
        CancellationToken cancellation
    )
    {
        Task<bool> IsKnownAsync(string id) => connection.FindAsync<bool>(SelectIsKnown, new { id }, cancellation);

        if (alert.Incident is { } named && await IsKnownAsync(named))
        {
            return named;
        }

        CapId[] chain = [.. alert.References, alert.Id];
        var values = new
        {
            senders = Array.ConvertAll(chain, link => link.Sender),
            identifiers = Array.ConvertAll(chain, link => link.Identifier),
        };
        var linked = await connection.FindAsync<string>(SelectLinked, values, cancellation);
        if ((linked ?? alert.Incident) is { } incidentId)
        {
            return incidentId;
        }

        // An identifier is unique only for its sender, and another's fire must not be moved or closed by it.
        var first = chain[0];
        var qualified = $"{first.Identifier}@{first.Sender}";
        var fitting = qualified.Length <= Fields.LongestId ? qualified : $"cap-{Guid.NewGuid():N}";
        return await IsKnownAsync(first.Identifier) ? fitting : first.Identifier;
    }
}
