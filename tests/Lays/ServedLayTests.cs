using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.PrePlans;
using static HydrantDispatch.Tests.Incidents.Street;

namespace HydrantDispatch.Tests.Lays;

/// <summary>
/// The railway town from files to answers. The fire is on the southern street, which climbs 19 m from the west.
/// </summary>
public sealed class ServedLayTests : IDisposable
{
    private static readonly (string Id, GeoPoint Place)[] Hydrants = [("Across", At(0, 58)), ("Along", At(-150, 2))];

    private readonly TempFolder _folder = new();

    private delegate (double X, double Y) Coordinates(GeoPoint place);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Fires_and_pre_plans_follow_the_streets_and_no_fire_waits_for_them()
    {
        await using var service = await Deployment.CreateAsync(("Policy__HydrantCount", "1"));
        await service.ImportNetworkAsync(Inp(InDegrees));
        await service.ImportHydrantsAsync(Csv("lon,lat", InDegrees));
        await service.RunAsync("import", "streets", _folder.Write("streets.geojson", GeoJson(InDegrees)));

        var early = Fire(1);
        await using (await service.HoldAsync("LOCK way"))
        {
            await service.StartWorkersAsync();
            var straight = await service.Client.ReportAsync(early);
            Assert.Equal((PlanStatus.Complete, "Across"), (straight.Status, straight.Sources()[0]));
            Assert.Equal("Across", straight.Warning(WarningCodes.NoRoute).HydrantId);
        }

        var routed = await service.Client.VersionAsync(early.IncidentId, 2);
        Assert.Equal(("Across", 862), (routed.Sources()[0], routed.Assignments[0].HoseLayM));
        await service.Client.CloseAsync(early.IncidentId);

        var order = Assert.Single((await service.Client.ReportAsync(Fire(1))).Assignments);
        Assert.Equal(("Along", 152, 7, 85), (order.HydrantId, order.HoseLayM, order.ClimbM, order.PumpPressureM));

        await service.RunAsync("precompute", "--wait");
        var prePlanned = await service.QueryAsync<string>(PrePlan.CurrentSourcesQuery, PrePlan.CellValues(At(0, -25)));
        Assert.Equal(["Along"], prePlanned);
    }

    [Fact]
    public async Task The_plan_command_takes_streets_in_degrees_or_in_the_models_own_feet()
    {
        var table = await PlanAsync(InDegrees, "lon,lat", InDegrees);
        var json = await PlanAsync(InFeet, "x,y", InFeet, "--json");
        var mixed = await PlanAsync(InFeet, "x,y", InDegrees);

        Assert.Matches(@"Along\W+152\W+1\W+7\W+85", table.EnsureSuccess().Stdout);
        Assert.Contains("it takes 862 m of hose", table.Stdout, StringComparison.Ordinal);

        var order = JsonNode.Parse(json.EnsureSuccess().Stdout)!["assignments"]![0]!;
        Assert.Equal((152, 7), ((int)order["hoseLayM"]!, (int)order["climbM"]!));
        Assert.Equal(InFeet(At(-150, 2)).X, (double)order["route"]![0]!["x"]!, tolerance: 0.01);

        Assert.Equal(1, mixed.ExitCode);
        Assert.Contains("--crs EPSG:CODE", mixed.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_plan_command_puts_a_projected_model_among_streets_in_degrees()
    {
        await using var service = await Deployment.CreateAsync();
        await service.QueryAsync<int>("CREATE EXTENSION IF NOT EXISTS postgis");
        GeoPoint[] places = [At(0), At(-400), At(0, 60), At(-600), .. Hydrants.Select(hydrant => hydrant.Place)];
        var projected = await service.QueryAsync<(double, double)>(
            """
            SELECT ST_X(point), ST_Y(point)
            FROM unnest(@lons, @lats) AS place (lon, lat), ST_Transform(ST_Point(lon, lat, 4326), 32653) AS point
            """,
            new
            {
                lons = Array.ConvertAll(places, place => place.Lon),
                lats = Array.ConvertAll(places, place => place.Lat),
            }
        );
        var inUtm = places.Zip(projected).ToDictionary();

        var json = await service.RunAsync([
            .. Arguments(place => inUtm[place], "x,y", InDegrees),
            "--crs",
            "EPSG:32653",
            "--json",
        ]);

        Assert.Equal(152, (int)JsonNode.Parse(json)!["assignments"]![0]!["hoseLayM"]!);
    }

    private static (double X, double Y) InDegrees(GeoPoint place) => (place.Lon, place.Lat);

    private static (double X, double Y) InFeet(GeoPoint place)
    {
        var (eastM, northM) = Geodesy.DegreeAt(35);
        return (90_000 + ((place.Lon - 137) * eastM / 0.3048), 40_000 + ((place.Lat - 35) * northM / 0.3048));
    }

    private static string Text(GeoPoint place, Coordinates system, char between)
    {
        var (x, y) = system(place);
        return FormattableString.Invariant($"{x}{between}{y}");
    }

    private static string Inp(Coordinates system) =>
        $"""
            [OPTIONS]
            Units LPS
            [RESERVOIRS]
            R 90
            [JUNCTIONS]
            West 0
            South 19
            North 19
            [PIPES]
            Feed R West 200 300 110
            Main West South 400 300 110
            Under South North 60 300 110
            [COORDINATES]
            R {Text(At(-600), system, ' ')}
            West {Text(At(-400), system, ' ')}
            South {Text(At(0), system, ' ')}
            North {Text(At(0, 60), system, ' ')}
            """;

    private static string Csv(string axes, Coordinates system) =>
        $"id,{axes}\n" + string.Concat(Hydrants.Select(one => $"{one.Id},{Text(one.Place, system, ',')}\n"));

    private static string GeoJson(Coordinates system)
    {
        string Feature(Way way)
        {
            var tag = way.Kind == WayKind.Road ? """ "highway": "residential" """ : """ "railway": "rail" """;
            var points = string.Join(',', way.Points.Select(point => $"[{Text(point, system, ',')}]"));
            var line = $$"""{ "type": "LineString", "coordinates": [{{points}}] }""";
            return $$"""{ "type": "Feature", "properties": { {{tag}} }, "geometry": {{line}} }""";
        }

        return $$"""{ "type": "FeatureCollection", "features": [{{string.Join(',', Sketch.RailwayTown.Select(Feature))}}] }""";
    }

    private Task<ProcessResult> PlanAsync(Coordinates model, string axes, Coordinates streets, params string[] more) =>
        new Cli().RunAsync([.. Arguments(model, axes, streets), .. more]);

    private string[] Arguments(Coordinates model, string axes, Coordinates streets) =>
        [
            "plan",
            _folder.Write("model.inp", Inp(model)),
            $"--fire={Text(At(0), model, ',')}",
            "--count=1",
            $"--hydrants={_folder.Write("hydrants.csv", Csv(axes, model))}",
            $"--streets={_folder.Write("streets.geojson", GeoJson(streets))}",
        ];
}
