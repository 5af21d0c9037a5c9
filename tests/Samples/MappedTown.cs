using System.Globalization;
using System.Text.Json;
using Dapper;
using HydrantDispatch.Samples;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Support;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using NetTopologySuite.LinearReferencing;
using Npgsql;

namespace HydrantDispatch.Tests.Samples;

/// <summary>
/// The files in samples/town, with degrees turned into the model's metres by PostGIS rather than by the generator.
/// </summary>
public sealed class MappedTown : IAsyncLifetime
{
    private static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    internal Network Network { get; } = InpReader.Read(Read("town.inp")).Network;

    internal FeatureCollection Districts { get; } =
        JsonSerializer.Deserialize<FeatureCollection>(Read("districts.geojson"), GeoJson)!;

    internal JsonElement Incident { get; } = JsonSerializer.Deserialize<JsonElement>(Read("incident.json"));

    internal Source[] Sources { get; private set; } = [];

    internal Source[] Hydrants => [.. Sources.Where(source => source.Kind == "hydrant")];

    internal Point Fire { get; private set; } = Point.Empty;

    internal static string Read(string name) => File.ReadAllText(Paths.InRepository($"samples/town/{name}"));

    public async Task InitializeAsync()
    {
        await using var database = await TestDatabase.CreateMigratedAsync();
        await using var connection = new NpgsqlConnection(database.ConnectionString);

        async Task<Point[]> ProjectAsync(Point[] degrees) =>
            [
                .. (
                    await connection.QueryAsync<(double X, double Y)>(
                        "SELECT ST_X(p), ST_Y(p) FROM unnest(@lons, @lats) WITH ORDINALITY AS d (lon, lat, n), ST_Transform(ST_Point(lon, lat, 4326), @srid) AS p ORDER BY n",
                        new
                        {
                            lons = Array.ConvertAll(degrees, point => point.X),
                            lats = Array.ConvertAll(degrees, point => point.Y),
                            srid = (int)Number(Town.Crs["EPSG:".Length..]),
                        }
                    )
                ).Select(point => new Point(point.X, point.Y)),
            ];

        string[][] rows = [.. Read("hydrants.csv").TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))];
        Point[] places = [.. rows.Select(row => new Point(Number(row[3]), Number(row[2])))];
        LineString[] lines = [.. Network.Links.Select(Line)];
        Sources =
        [
            .. rows.Zip(places, await ProjectAsync(places))
                .Select(source => Locate(source.First, source.Second, source.Third, lines)),
        ];

        var fire = Incident.GetProperty("location");
        Fire = (
            await ProjectAsync([new Point(fire.GetProperty("lon").GetDouble(), fire.GetProperty("lat").GetDouble())])
        )[0];
    }

    public Task DisposeAsync() => Task.CompletedTask;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Source Locate(string[] row, Point degrees, Point at, LineString[] lines)
    {
        var (link, line) = lines
            .Index()
            .Where(link => link.Item.EnvelopeInternal.Distance(at.EnvelopeInternal) < 200)
            .MinBy(link => link.Item.Distance(at));
        var tap = new PipePoint(link, new LengthIndexedLine(line).Project(at.Coordinate) / line.Length);
        return new Source(
            row[0],
            row[1],
            row[4] is "" ? null : Number(row[4]),
            row[5] is "" ? null : Number(row[5]),
            degrees,
            at,
            tap,
            line.Distance(at)
        );
    }

    private LineString Line(Link link) =>
        new([
            .. link
                .Vertices.Prepend(Network.Nodes[link.From].Position!.Value)
                .Append(Network.Nodes[link.To].Position!.Value)
                .Select(point => new Coordinate(point.X, point.Y)),
        ]);

    internal sealed record Source(
        string Id,
        string Kind,
        double? DiameterMm,
        double? VolumeM3,
        Point Degrees,
        Point At,
        PipePoint Tap,
        double FromMainM
    );
}
