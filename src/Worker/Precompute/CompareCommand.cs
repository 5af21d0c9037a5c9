using System.CommandLine;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>What a change to the mains, such as a downsizing, would cost the fire service.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var (original, changed) = (ModelFile.Argument(), ModelFile.Argument("CHANGED.inp"));
        var json = new Option<bool>("--json") { Description = "Print the findings as JSON." };
        var command = new Command(
            "compare",
            "Lists the hydrants and neighbouring pairs that pass in one model and fail in another. Needs no servers."
        )
        {
            original,
            changed,
            LocalSources.ListOption,
            json,
            TextFile.EncodingOption,
        };
        command.SetAction(parsed =>
        {
            Network Read(Argument<string> path) =>
                ModelFile.Read(parsed.GetRequiredValue(path), parsed.GetValue(TextFile.EncodingOption)).Model.Network;

            var policy = new Policies(Settings.Load(parsed)).General;
            var network = Read(original);
            var plane = new ModelPlane(network);
            ListedSource[] hydrants =
            [
                .. LocalSources
                    .Read(parsed.GetValue(LocalSources.ListOption), network, plane)
                    .Where(source => source is { Kind: SourceKind.Hydrant, InService: true }),
            ];
            var neighbours = Neighbours(hydrants, plane);
            var before = Assess(parsed.GetRequiredValue(original), network, plane, hydrants, neighbours, policy);
            var after = Assess(parsed.GetRequiredValue(changed), Read(changed), plane, hydrants, neighbours, policy);
            Print(before, after, policy, parsed.GetValue(json));
        });
        return command;
    }

    private static List<(string, string)> Neighbours(ListedSource[] hydrants, ModelPlane plane)
    {
        Envelope Around(ListedSource hydrant)
        {
            var (x, y) = plane.InMetres(hydrant.Position);
            return new Envelope(x, x + Standards.NeighbourDistanceM, y, y + Standards.NeighbourDistanceM);
        }

        var index = new STRtree<ListedSource>();
        Array.ForEach(hydrants, hydrant => index.Insert(Around(hydrant), hydrant));
        return
        [
            .. from first in hydrants
            from second in index.Query(Around(first)).OrderBy(hydrant => hydrant.Id, StringComparer.Ordinal)
            where
                string.CompareOrdinal(first.Id, second.Id) < 0
                && plane.MetresBetween(first.Position, second.Position) <= Standards.NeighbourDistanceM
            select (first.Id, second.Id),
        ];
    }

    private static Assessment Assess(
        string path,
        Network network,
        ModelPlane plane,
        ListedSource[] hydrants,
        List<(string First, string Second)> neighbours,
        Policy policy
    )
    {
        var tapped = new TappedNetwork(network, LocalSources.Tap(hydrants, network, plane));
        var peak = DayRun.Simulate(new HydraulicModel(tapped.Network)).Peak;
        if (!peak.Converged)
        {
            throw new UserException($"{path}: the network does not balance at its hour of highest demand");
        }

        var mains = new Mains(new WhatIfSolver(peak.Model), peak);
        var fireDraws = tapped.NodeOfHydrant.ToDictionary(
            tap => tap.Key,
            tap => new FireDraw(tap.Key, mains, tap.Value, policy.FlowLpm, policy.ThresholdM)
        );

        var check = new RememberingCheck(forbidNegativePressure: false);
        var alone = check.Rate(fireDraws.Values).ToDictionary(capacity => capacity.FireDraw.Id);
        var pairs = neighbours
            .Where(pair => fireDraws.ContainsKey(pair.First) && fireDraws.ContainsKey(pair.Second))
            .Select(pair => (fireDraws[pair.First], fireDraws[pair.Second]));
        return new Assessment(
            alone,
            check.FailingPairs(pairs).ToDictionary(pair => (pair.First.Id, pair.Second.Id), pair => pair.PressureM)
        );
    }

    private static void Print(Assessment before, Assessment after, Policy policy, bool json)
    {
        static double? Rounded(double? metres) => metres is { } known ? Math.Round(known, 2) : null;
        static string Metres(double? pressure) => pressure is { } known ? $"{known:0.00}" : "no supply";
        bool PassedAlone(string id) => before.Alone.GetValueOrDefault(id) is { PassesAlone: true };

        var hydrants = (
            from was in before.Alone.Values
            let now = after.Alone.GetValueOrDefault(was.FireDraw.Id)
            where was.PassesAlone && now is not { PassesAlone: true }
            select new
            {
                HydrantId = was.FireDraw.Id,
                PressureBeforeM = Rounded(was.ResidualPressureM),
                PressureAfterM = Rounded(now?.ResidualPressureM),
                AvailableFlowBeforeLpm = was.AvailableFlowLpm,
                AvailableFlowAfterLpm = now?.AvailableFlowLpm ?? 0,
            }
        ).ToList();
        var pairs = after
            .FailingPairs.Where(pair =>
                !before.FailingPairs.ContainsKey(pair.Key)
                && PassedAlone(pair.Key.First)
                && PassedAlone(pair.Key.Second)
            )
            .Select(pair => new
            {
                HydrantIds = new[] { pair.Key.First, pair.Key.Second },
                PressureAfterM = Rounded(pair.Value),
            })
            .ToList();
        if (json)
        {
            Output.Json(
                new
                {
                    policy.FlowLpm,
                    policy.ThresholdM,
                    Hydrants = hydrants,
                    Pairs = pairs,
                }
            );
            return;
        }

        Output.Line(
            $"Of {before.Alone.Count} hydrants at {policy.FlowLpm:#,0} L/min and {policy.ThresholdM} m, the change fails {hydrants.Count} alone, and {pairs.Count} pair(s) that each still pass alone."
        );
        if (hydrants.Count > 0)
        {
            Output.Table(
                ["hydrant", ">before m", ">after m", ">available before", ">after L/min"],
                hydrants.Select(row =>
                    new[]
                    {
                        row.HydrantId,
                        Metres(row.PressureBeforeM),
                        Metres(row.PressureAfterM),
                        $"{row.AvailableFlowBeforeLpm:#,0}",
                        $"{row.AvailableFlowAfterLpm:#,0}",
                    }
                )
            );
        }

        if (pairs.Count > 0)
        {
            Output.Table(
                ["hydrant", "with", ">together m"],
                pairs.Select(row => new[] { row.HydrantIds[0], row.HydrantIds[1], Metres(row.PressureAfterM) })
            );
        }
    }

    private sealed record Assessment(
        Dictionary<string, Capacity> Alone,
        Dictionary<(string First, string Second), double?> FailingPairs
    );
}
