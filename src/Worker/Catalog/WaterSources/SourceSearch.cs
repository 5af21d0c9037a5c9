using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources;

/// <param name="Next">The cursor for the following page; null on the last.</param>
internal sealed record SourcePage(IReadOnlyList<Feature<Source>> Features, string? Next)
    : FeatureCollection<Source>(Features);

internal sealed record SourceSearch(
    [property: Description("West, south, east and north in degrees, with commas between.")] string? Bbox,
    string? InService,
    [property: Description("From 1 to 10,000. The default is 1,000.")] string? Limit,
    [property: Description("The 'next' of the page before.")] string? Cursor
)
{
    /// <summary>In the order of their ids.</summary>
    public async Task<SourcePage> RunAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var (box, inService, limit, after) = Parameters.Read(this, fields =>
            (
                Box(fields),
                Flag(fields),
                fields.WholeNumber("limit", 1, 10_000) ?? 1000,
                Platform.Http.Cursor.Read(fields)
            )
        );
        var found = await Source.WhereAsync(
            database,
            $"""
            id > @after AND in_service = coalesce(@inService, in_service)
              {(
                box is null
                    ? ""
                    : "AND location::geometry && ST_MakeEnvelope((@box)[1], (@box)[2], (@box)[3], (@box)[4], 4326)"
            )}
            ORDER BY id LIMIT @limit + 1
            """,
            new
            {
                box,
                inService,
                limit,
                after = after?.Id ?? "",
            },
            cancellation
        );
        var features = found
            .Take(limit)
            .Select(source => new Feature<Source>(
                source.Id,
                JsonSerializer.SerializeToElement(
                    new { type = "Point", coordinates = new[] { source.Lon, source.Lat } }
                ),
                source
            ));
        return new SourcePage([.. features], found.Count > limit ? new Cursor(found[limit - 1].Id).Write() : null);
    }

    private bool? Flag(Fields fields) =>
        InService is null ? null
        : bool.TryParse(InService, out var flag) ? flag
        : fields.Flag("inService");

    private static double[]? Box(Fields fields)
    {
        var box = fields
            .Text("bbox", Fields.LongestId)
            ?.Split(',')
            .Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
                    ? degrees
                    : double.NaN
            )
            .ToArray();
        if (box is not null && !(box is [>= -180, >= -90, <= 180, <= 90] && box[0] <= box[2] && box[1] <= box[3]))
        {
            fields.Fail("bbox", "must be west,south,east,north in degrees, such as 137.0,35.1,137.1,35.2");
        }

        return box;
    }
}
