using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Incidents.Planning;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Incidents;

internal static class PlanCommand
{
    public static Command Create()
    {
        var path = ModelFile.Argument();
        var fire = new Option<string>("--fire")
        {
            Description = "Where the fire is, in the model's own coordinates.",
            HelpName = "X,Y",
            Required = true,
        };
        var count = new Option<int?>("--count")
        {
            Description = "Sources wanted. The default is the policy's.",
            HelpName = "N",
        };
        var time = TimeOption.Create(
            "--time",
            "Elapsed model time. The default is the present hour, as in a live plan."
        );
        var json = new Option<bool>("--json") { Description = "Print the plan as JSON." };
        var command = new Command("plan", "Makes one plan. Needs no servers.")
        {
            path,
            fire,
            count,
            LocalSources.ListOption,
            time,
            json,
            TextFile.EncodingOption,
        };
        command.SetAction(parsed =>
        {
            var policies = new Policies(Settings.Load(parsed));
            var (policy, place, now) = (
                policies.General,
                ParsePoint(parsed.GetRequiredValue(fire)),
                DateTimeOffset.UtcNow
            );
            var wanted = parsed.GetValue(count) ?? policy.HydrantCount;
            if (wanted is < 1 or > Policy.MostSources)
            {
                throw new UserException($"--count must be from 1 to {Policy.MostSources}");
            }

            var network = ModelFile
                .Read(parsed.GetRequiredValue(path), parsed.GetValue(TextFile.EncodingOption))
                .Model.Network;
            var candidates = CandidatesAround(
                place,
                network,
                parsed.GetValue(LocalSources.ListOption),
                policy,
                wanted,
                day => parsed.GetValue(time) is { } timeS ? day.Model.StateAt(timeS) : day.At(policies.ClockAt(now))
            );
            var decision = Planner.Decide(
                new Need(wanted, policy.FlowLpm, policy, candidates, []),
                CancellationToken.None
            );

            var report = new IncidentReported { IncidentId = "plan", Location = new GeoPoint(place.Y, place.X) };
            var plan = PlanMessage.Compose(
                report,
                decision,
                null,
                _ => new NetworkVersion(Path.GetFileName(parsed.GetRequiredValue(path)), 1),
                now
            );
            if (parsed.GetValue(json))
            {
                Output.Json(InModelCoordinates(plan));
            }
            else
            {
                PlanTable.Print(plan);
            }
        });
        return command;
    }

    private static MapPoint ParsePoint(string text) =>
        text.Split(',')
            .Select(part => double.TryParse(part, NumberStyles.Float, null, out var value) ? value : double.NaN)
            .ToArray()
            is [var x, var y]
        && double.IsFinite(x + y)
            ? new MapPoint(x, y)
            : throw new UserException($"--fire: '{text}' is not two numbers as X,Y");

    private static Candidate[] CandidatesAround(
        MapPoint fire,
        Network network,
        string? list,
        Policy policy,
        int wanted,
        Func<DayRun, HydraulicState> stateOf
    )
    {
        var plane = new ModelPlane(network);
        var ranked = LocalSources
            .Read(list, network, plane)
            .Select(source => (Source: source, DistanceM: plane.MetresBetween(fire, source.Position)))
            .OrderBy(near => near.DistanceM)
            .ThenBy(near => near.Source.Id, StringComparer.Ordinal)
            .ToList();
        if (ranked is [var nearest, ..] && nearest.DistanceM > policy.SearchRadiusM)
        {
            Output.Note(
                $"The nearest source, {nearest.Source.Id}, is {nearest.DistanceM:#,0} m away, at {nearest.Source.Position.X:0.#####},{nearest.Source.Position.Y:0.#####}."
            );
        }

        var inRange = ranked
            .TakeWhile(near => near.DistanceM <= policy.SearchRadiusM)
            .Take(Math.Max(policy.MostCandidates, wanted))
            .ToList();
        var loaded = new LoadedNetwork(
            network,
            LocalSources.Tap(inRange.Select(near => near.Source), network, plane),
            CancellationToken.None
        );
        var mains = new Mains(new WhatIfSolver(loaded.Intact.Model), stateOf(loaded.Intact));
        return
        [
            .. from near in inRange
            let source = near.Source
            let tapped = loaded.NodeOfHydrant.ContainsKey(source.Id)
            select new Candidate(
                new NearbySource
                {
                    Id = source.Id,
                    Kind = source.Kind,
                    Lat = source.Position.Y,
                    Lon = source.Position.X,
                    DistanceM = near.DistanceM,
                    VolumeM3 = source.VolumeM3,
                    InService = source.InService,
                    Network = tapped ? "model" : null,
                },
                tapped || source.Kind != SourceKind.Hydrant
                    ? new FireDraw(
                        source.Id,
                        tapped ? mains : null,
                        loaded.NodeOfHydrant.GetValueOrDefault(source.Id),
                        policy.FlowLpm,
                        policy.ThresholdM
                    )
                    : null
            ),
        ];
    }

    /// <summary>The live message, but its locations are not degrees, and are not called so.</summary>
    private static JsonNode InModelCoordinates(HydrantsAssigned plan)
    {
        var message = JsonSerializer.SerializeToNode(plan, MessageJson.Options)!;
        foreach (
            var source in message["assignments"]!.AsArray().Concat(message["skipped"]!.AsArray()).OfType<JsonObject>()
        )
        {
            source["location"] = new JsonObject
            {
                ["x"] = (double)source["location"]!["lon"]!,
                ["y"] = (double)source["location"]!["lat"]!,
            };
        }

        return message;
    }
}
