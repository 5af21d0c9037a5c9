using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>One plan on a model's own map, by the live planner.</summary>
internal static class PlanCommand
{
    private static readonly Argument<string> ModelPath = ModelFile.Argument();

    private static readonly Option<string> FireOption = new("--fire")
    {
        Description = "Where the fire is, in the model's own coordinates.",
        HelpName = "X,Y",
        Required = true,
    };

    private static readonly Option<int?> CountOption = new("--count")
    {
        Description = "Sources wanted. The default is the policy's.",
        HelpName = "N",
    };

    private static readonly Option<long?> ModelTimeOption = TimeOption.Create(
        "--time",
        "Elapsed model time. The default is the present, as in a live plan."
    );

    private static readonly Option<bool> JsonOption = new("--json") { Description = "Print the plan as JSON." };

    public static Command Create()
    {
        var command = new Command("plan", "Makes one plan. Needs no servers.")
        {
            ModelPath,
            FireOption,
            CountOption,
            LocalSources.ListOption,
            LocalStreets.FileOption,
            LocalStreets.CrsOption,
            ModelTimeOption,
            JsonOption,
            TextFile.EncodingOption,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var policies = new Policies(Settings.Load(parsed));
        var place = ParsePoint(parsed.GetRequiredValue(FireOption));
        var wanted = parsed.GetValue(CountOption) ?? policies.General.HydrantCount;
        if (wanted is < 1 or > Policy.MostSources)
        {
            throw new UserException($"--count must be from 1 to {Policy.MostSources}");
        }

        var path = parsed.GetRequiredValue(ModelPath);
        var name = Path.GetFileName(path);
        var network = ModelFile.Read(path, parsed.GetValue(TextFile.EncodingOption)).Model.Network;
        var (streets, globe) = await LocalStreets.ReadAsync(parsed, place, new ModelPlane(network), cancellation);
        var around = LocalSurroundings.Find(
            place,
            network,
            name,
            parsed.GetValue(LocalSources.ListOption),
            policies.General,
            globe
        );

        var now = DateTimeOffset.UtcNow;
        var state = StateOf(around.Tapped.Network, parsed.GetValue(ModelTimeOption), now, policies.TimeZone);
        var mains = new Mains(new WhatIfSolver(state.Model), state);
        var terrain = streets is null ? null : TerrainOf(network, globe);
        var networks = new Dictionary<string, NetworkState?>
        {
            [name] = new(new NetworkVersion(name, 1), mains, around.Tapped.NodeOfHydrant) { Terrain = terrain },
        };

        var report = new IncidentReported
        {
            IncidentId = "plan",
            Location = globe.ToEarth(place),
            HydrantCount = wanted,
        };
        var surroundings = new Surroundings(null, policies.General).WithSources(
            around.Candidates,
            policies.General.ReachM()
        );
        var fire = new FireReported(report, surroundings);
        var snapshot = new Snapshot(now, networks, [], policies.General) { Streets = streets };
        var plan = Planner.Decide(snapshot, fire, CancellationToken.None).Changes[0].Plan;
        if (parsed.GetValue(JsonOption))
        {
            Output.Json(InModelCoordinates(plan, globe));
        }
        else
        {
            PlanTable.Print(plan);
        }
    }

    private static Terrain TerrainOf(Network network, ModelGlobe globe) =>
        new(network, junction => junction.Position is { } position ? globe.ToEarth(position) : null);

    private static HydraulicState StateOf(Network network, long? timeS, DateTimeOffset now, TimeZoneInfo zone)
    {
        if (timeS is not null)
        {
            return new HydraulicModel(network).StateAt(timeS.Value);
        }

        var usual = new UsualSupply(network, zone, startsOn: null, CancellationToken.None);
        return new SupplyTimeline(usual).At(now, SupplyHistory.Uneventful);
    }

    private static MapPoint ParsePoint(string text)
    {
        static double Number(string part) =>
            double.TryParse(part, NumberStyles.Float, null, out var value) ? value : double.NaN;

        double[] numbers = [.. text.Split(',').Select(Number)];
        return numbers is [var x, var y] && double.IsFinite(x + y)
            ? new MapPoint(x, y)
            : throw new UserException($"--fire: '{text}' is not two numbers as X,Y");
    }

    /// <summary>The live message, but its locations are not degrees, and are not called so.</summary>
    private static JsonNode InModelCoordinates(HydrantsAssigned plan, ModelGlobe globe)
    {
        var message = JsonSerializer.SerializeToNode(plan, MessageJson.Options)!;
        foreach (var position in PositionsIn(message).ToList())
        {
            var (x, y) = globe.ToModel(position.Deserialize<GeoPoint>(MessageJson.Options)!);
            position.Clear();
            position["x"] = x;
            position["y"] = y;
        }

        return message;
    }

    private static IEnumerable<JsonObject> PositionsIn(JsonNode? node) =>
        node switch
        {
            JsonObject position when position.ContainsKey("lat") => [position],
            JsonObject fields => fields.SelectMany(pair => PositionsIn(pair.Value)),
            JsonArray items => items.SelectMany(PositionsIn),
            _ => [],
        };
}
