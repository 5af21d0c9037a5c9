using System.ComponentModel;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <summary>A search as it was typed, in a query string or at a terminal.</summary>
internal sealed record IncidentFilter(
    [property: Description(IncidentFilter.StatusHelp)] string? Status,
    [property: Description(IncidentFilter.FromHelp)] string? From,
    [property: Description(IncidentFilter.ToHelp)] string? To,
    string? District,
    [property: Description(IncidentFilter.TruckHelp)] string? Truck,
    [property: Description(IncidentFilter.HydrantHelp)] string? Hydrant,
    [property: Description(IncidentFilter.LimitHelp)] string? Limit,
    [property: Description(IncidentFilter.CursorHelp)] string? Cursor
)
{
    public const string StatusHelp =
        "Any of open, complete, partial, none, unverified and released, with commas between.";
    public const string FromHelp =
        "First reported at or after this ISO 8601 date or time. With no offset, it is in the planning time zone.";
    public const string ToHelp = "First reported before this date or time.";
    public const string TruckHelp = "A truck that any revision listed.";
    public const string HydrantHelp = "A source that any version assigned.";
    public const string LimitHelp = "From 1 to 500. The default is 50.";
    public const string CursorHelp = "The 'next' of the page before.";

    /// <exception cref="InvalidMessageException">Something in it is wrong.</exception>
    public IncidentSearch Check(TimeZoneInfo zone) =>
        Parameters.Read(this, fields => new IncidentSearch(
            Statuses(fields),
            fields.Instant("from", zone),
            fields.Instant("to", zone),
            fields.Text("district", Fields.MostBytes),
            fields.Text("truck", Fields.LongestId),
            fields.Text("hydrant", Fields.MostBytes),
            fields.WholeNumber("limit", 1, 500) ?? 50,
            Platform.Http.Cursor.Read(fields)
        ));

    private static string[]? Statuses(Fields fields)
    {
        if (fields.Text("status", Fields.LongestId) is not { } text)
        {
            return null;
        }

        string[] open = ["complete", "partial", "none", "unverified"];
        var names = text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        string[] statuses = [.. names.SelectMany(name => name == "open" ? open : [name])];
        if (statuses.Except([.. open, "released"]).FirstOrDefault() is { } unknown)
        {
            fields.Fail("status", $"must be open, {string.Join(", ", open)} or released, not '{unknown}'");
        }

        return statuses;
    }
}

/// <param name="Next">The cursor for the following page; null on the last.</param>
internal sealed record IncidentPage(IReadOnlyList<Incident> Items, string? Next);

internal sealed record IncidentSearch(
    string[]? Statuses,
    DateTimeOffset? From,
    DateTimeOffset? To,
    string? District,
    string? Truck,
    string? Hydrant,
    int Limit,
    Cursor? After
)
{
    private const string NewestFirst = "ORDER BY reported_at DESC, id DESC";

    /// <summary>
    /// How many of the newest incidents are read before a truck or a hydrant is looked for in its index.
    /// </summary>
    private const int Recent = 2000;

    /// <summary>
    /// A busy truck's page is found soonest among the newest incidents, and any other's through its index. PostgreSQL
    /// cannot tell which it has, and would read ten years back for a truck that was busy once. So this tries each in
    /// turn.
    /// </summary>
    public async Task<IncidentPage> RunAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var inOrder = AllOf(
            (true, "NOT pruned"),
            (Statuses is not null, "status = ANY(@Statuses)"),
            // This lets the index of open incidents serve.
            (Statuses?.Contains("released") == false, "status <> 'released'"),
            (From is not null, "reported_at >= @From"),
            (To is not null, "reported_at < @To"),
            (District is not null, "district = @District"),
            (After is not null, "(reported_at, id) < (@At, @Id)")
        );
        var inLists = AllOf(
            (Truck is not null, "truck_ids @> ARRAY[@Truck]"),
            (Hydrant is not null, "source_ids @> ARRAY[@Hydrant]")
        );

        var amongRecent =
            $"(SELECT * FROM incident WHERE {inOrder} {NewestFirst} LIMIT {Recent}) recent WHERE {inLists}";
        var rows = await ReadAsync(database, amongRecent, cancellation);
        if (rows.Count <= Limit && (Truck ?? Hydrant) is not null)
        {
            // The offset keeps the page's order and size out of the choice of index.
            var byIndex = $"(SELECT * FROM incident WHERE {inOrder} AND {inLists} OFFSET 0) matching";
            rows = await ReadAsync(database, byIndex, cancellation);
        }

        Incident[] page = [.. rows.Take(Limit).Select(row => row.ToIncident())];
        var next = rows.Count > Limit ? new Cursor(page[^1].Id, page[^1].ReportedAt).Write() : null;
        return new IncidentPage(page, next);
    }

    private static string AllOf(params (bool Applies, string Sql)[] conditions)
    {
        var applying = conditions.Where(condition => condition.Applies).Select(condition => condition.Sql);
        return string.Join(" AND ", applying.DefaultIfEmpty("true"));
    }

    /// <summary>A page and one row more. The best plan depends on the values, so none is reused.</summary>
    private async Task<List<IncidentRow>> ReadAsync(
        NpgsqlDataSource database,
        string incidents,
        CancellationToken cancellation
    )
    {
        var sql = $"""
            SET LOCAL plan_cache_mode = force_custom_plan;
            SELECT {IncidentRow.Columns}
            FROM (SELECT * FROM {incidents} {NewestFirst} LIMIT @Limit + 1) incident
              JOIN plan ON plan.incident_id = id AND plan.version = incident.version
            {NewestFirst}
            """;
        var values = new
        {
            Statuses,
            From,
            To,
            District,
            Truck,
            Hydrant,
            After?.At,
            After?.Id,
            Limit,
        };
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        return await connection.ListAsync<IncidentRow>(sql, values, cancellation);
    }
}
