using System.ComponentModel;
using System.Globalization;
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
    private const string InBox =
        "location::geometry && ST_MakeEnvelope((@Box)[1], (@Box)[2], (@Box)[3], (@Box)[4], 4326)";

    /// <summary>In the order of their ids.</summary>
    public async Task<SourcePage> RunAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var query = Parameters.Read(this, Check);
        var inPlace = query.Box is null ? "true" : InBox;
        var clauses = $"""
            id > @After AND in_service = coalesce(@InService, in_service) AND {inPlace}
            ORDER BY id LIMIT @Limit + 1
            """;
        var found = await Source.WhereAsync(database, clauses, query, cancellation);

        Feature<Source>[] page = [.. found.Take(query.Limit).Select(FeatureOf)];
        var next = found.Count > query.Limit ? new Cursor(page[^1].Id).Write() : null;
        return new SourcePage(page, next);
    }

    private static Feature<Source> FeatureOf(Source source) =>
        new(source.Id, GeoJsonGeometry.Point(source.Lon, source.Lat), source);

    private static double[]? Box(Fields fields)
    {
        if (fields.Text("bbox", Fields.LongestId) is not { } text)
        {
            return null;
        }

        var box = Array.ConvertAll(text.Split(','), NumberOrNaN);
        var isBox = box is [>= -180, >= -90, <= 180, <= 90] && box[0] <= box[2] && box[1] <= box[3];
        if (!isBox)
        {
            fields.Fail("bbox", "must be west,south,east,north in degrees, such as 137.0,35.1,137.1,35.2");
        }

        return box;
    }

    private static double NumberOrNaN(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private Query Check(Fields fields) =>
        new(
            Box(fields),
            Flag(fields),
            Limit: fields.WholeNumber("limit", 1, 10_000) ?? 1000,
            After: Platform.Http.Cursor.Read(fields)?.Id ?? ""
        );

    /// <summary>A query string has only text. What is no flag goes to the field's reader, for its error.</summary>
    private bool? Flag(Fields fields)
    {
        if (InService is null)
        {
            return null;
        }

        return bool.TryParse(InService, out var flag) ? flag : fields.Flag("inService");
    }

    private sealed record Query(double[]? Box, bool? InService, int Limit, string After);
}
