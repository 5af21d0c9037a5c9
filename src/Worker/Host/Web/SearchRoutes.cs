using System.Text.Json.Serialization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <param name="Q">Part of an id, an address or the name of a street.</param>
/// <param name="Limit">The most of each kind.</param>
internal sealed record SearchQuestion(string? Q, string? Limit);

/// <param name="Truncated">More of some kind match.</param>
internal sealed record SearchAnswer(IReadOnlyList<SearchMatch> Items, bool Truncated);

internal sealed record SearchMatch
{
    /// <summary>A kind of source or of link, <c>incident</c> or <c>street</c>.</summary>
    public required string Kind { get; init; }

    /// <summary>Of a link.</summary>
    public string? Network { get; init; }

    /// <summary>A street's is its name.</summary>
    public required string Id { get; init; }

    /// <summary>A street's is its district.</summary>
    public string? Address { get; init; }

    public GeoPoint? Location => Lat is { } lat && Lon is { } lon ? new GeoPoint(lat, lon) : null;

    /// <summary>The text is its whole id.</summary>
    public bool Exact { get; init; }

    /// <summary>It is an incident that has not been released.</summary>
    public bool OpenIncident { get; init; }

    /// <summary>Of an incident.</summary>
    public DateTimeOffset? ReportedAt { get; init; }

    [JsonIgnore]
    public double? Lat { get; init; }

    [JsonIgnore]
    public double? Lon { get; init; }
}

/// <summary>Finds things by part of their id or address, in any letter case or width.</summary>
internal static class SearchRoutes
{
    private const int LongestText = 200;
    private const int UsualLimit = 5;
    private const int HighestLimit = 100;

    /// <summary>
    /// A query for each kind, in the order in which they are listed. Each gives the columns of
    /// <see cref="MatchesAmong"/>. A <c>search_text</c> is made with the SQL function <c>searchable</c>.
    /// </summary>
    private static readonly string[] Kinds =
    [
        "SELECT kind, NULL, id, address, location::geometry, false, NULL::timestamptz, search_text FROM source",
        """
            SELECT 'incident', NULL, id, report ->> 'address', location::geometry, status <> 'released', reported_at,
              search_text
            FROM incident WHERE NOT pruned
            """,
        "SELECT kind, network, id, NULL, path, false, NULL::timestamptz, search_text FROM device",
        "SELECT 'pipe', network, id, NULL, path, false, NULL::timestamptz, search_text FROM pipe",
    ];

    /// <summary>
    /// The longest first among equals, since most people mean that one. Its district tells it from its namesakes.
    /// </summary>
    private const string Streets = """
        SELECT 'street' AS kind, name AS id, exact, ST_Y(location) AS lat, ST_X(location) AS lon,
          (SELECT min(district.name) FROM district WHERE ST_Intersects(area, location)) AS address
        FROM (
          SELECT name, location, key = @streetKey AS exact FROM street_name
          WHERE @streetKey <> '' AND strpos(key, @streetKey) > 0
          ORDER BY exact DESC, starts_with(key, @streetKey) DESC, ST_Length(ST_BoundingDiagonal(box)) DESC, name
          LIMIT @wanted) best
        """;

    public static void Map(RouteLanes lanes) =>
        lanes
            .LookUps.MapGet("/search", SearchAsync)
            .TakingOnly<SearchQuestion>()
            .WithTags("Search")
            .WithSummary(
                "Streets, sources, incidents, mains, valves and pumps, by part of a name, an id or an address"
            );

    private static async Task<SearchAnswer> SearchAsync(
        [AsParameters] SearchQuestion question,
        NpgsqlDataSource database,
        CancellationToken cancellation
    )
    {
        var (typed, limit) = Parameters.Read(question, fields =>
        {
            fields.Require("q");
            return (fields.Text("q", LongestText), fields.WholeNumber("limit", 1, HighestLimit) ?? UsualLimit);
        });

        await using var connection = await database.OpenConnectionAsync(cancellation);
        var (plain, dashed) = await connection.FindAsync<(string, string?)>(
            "SELECT searchable(@typed), with_dashes(searchable(@typed))",
            new { typed },
            cancellation
        );
        if (plain.Length == 0)
        {
            return new SearchAnswer([], Truncated: false);
        }

        var values = new
        {
            typed,
            plain,
            dashed,
            streetKey = Words.Key(typed!),
            wanted = limit + 1,
        };
        List<SearchMatch> matches = [];
        var truncated = false;
        foreach (var query in Kinds.Select(MatchesAmong).Prepend(Streets))
        {
            var found = await connection.ListAsync<SearchMatch>(query, values, cancellation);
            matches.AddRange(found.Take(limit));
            truncated |= found.Count > limit;
        }

        var bestFirst = matches.OrderByDescending(match => (match.Id == typed, match.Exact, match.OpenIncident));
        return new SearchAnswer([.. bestFirst], truncated);
    }

    /// <summary>
    /// It reads every row, since an index of trigrams is no help with the two characters of a Japanese place name.
    /// Among equals the shortest comes first, which puts house 1 before house 16.
    /// </summary>
    private static string MatchesAmong(string rows) =>
        $"""
            SELECT kind, network, id, address, exact, open_incident, reported_at,
              ST_Y(ST_Centroid(shape)) AS lat, ST_X(ST_Centroid(shape)) AS lon
            FROM (
              SELECT known.*, starts_with(search_text, @plain || E'\n') AS exact
              FROM ({rows}) known (kind, network, id, address, shape, open_incident, reported_at, search_text),
                LATERAL (SELECT strpos(split_part(search_text, E'\n', 1), @plain) > 0 AS in_id) place
              WHERE strpos(search_text, @plain) > 0 OR strpos(search_text, @dashed::text) > 0
              ORDER BY id <> @typed, exact DESC, open_incident DESC, reported_at DESC,
                in_id DESC, strpos(search_text, @plain) > 0 DESC,
                octet_length(CASE WHEN in_id THEN id ELSE address END), id COLLATE "C"
              LIMIT @wanted) best
            """;
}
