using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>A source or a link went out of service, or came back.</summary>
/// <param name="ChangedBy"><c>message</c>, or <c>key:</c> and a key's name.</param>
/// <param name="Until">When an outage is to end by itself, until it has.</param>
internal sealed record StatusChange(bool Usable, DateTime ChangedAt, string? Reason, string ChangedBy, DateTime? Until)
{
    /// <summary>The last hundred, newest first.</summary>
    /// <param name="network">Null for a source.</param>
    public static Task<List<StatusChange>> ListAsync(
        NpgsqlDataSource database,
        string? network,
        string id,
        CancellationToken cancellation
    ) =>
        database.ListAsync<StatusChange>(
            """
            SELECT usable, changed_at, reason, changed_by, ends_at AS until FROM status_change
            WHERE element_id = @id AND network IS NOT DISTINCT FROM @network
            ORDER BY changed_at DESC, id DESC LIMIT 100
            """,
            new { network, id },
            cancellation
        );
}
