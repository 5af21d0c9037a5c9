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
using HydrantDispatch.Worker.Precompute.Measures;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>What a change to the mains, such as a downsizing, would cost the fire service, and gain.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var (original, changed) = (ModelFile.Argument(), ModelFile.Argument("CHANGED.inp"));
        var json = new Option<bool>("--json") { Description = "Print the findings as JSON." };
        var command = new Command(
            "compare",
            "Lists the hydrants and neighbouring pairs that pass in one model and fail in another, "
                + "and gives the pressure, velocity, chlorine and water age of both. Needs no servers."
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
            ModelFile Read(Argument<string> path) =>
                ModelFile.Read(parsed.GetRequiredValue(path), parsed.GetValue(TextFile.EncodingOption));

            var policy = new Policies(Settings.Load(parsed)).General;
            var (originalFile, changedFile) = (Read(original), Read(changed));
            var (network, changedNetwork) = (originalFile.Model.Network, changedFile.Model.Network);
            var plane = new ModelPlane(network);
            ListedSource[] hydrants =
            [
                .. LocalSources
                    .Read(parsed.GetValue(LocalSources.ListOption), network, plane)
                    .Where(source => source is { Kind: SourceKind.Hydrant, InService: true }),
            ];
            var neighbours = Neighbours(hydrants, plane);
            var before = Assess(parsed.GetRequiredValue(original), network, plane, hydrants, neighbours, policy);
            var after = Assess(parsed.GetRequiredValue(changed), changedNetwork, plane, hydrants, neighbours, policy);
            var comparison = ModelComparison.Of(before, after, policy, MeasureComparison.Of(originalFile, changedFile));
            if (parsed.GetValue(json))
            {
                Output.Json(comparison);
            }
            else
            {
                Print(comparison, hydrantCount: before.Alone.Count);
            }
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

        List<(string, string)> pairs = [];
        foreach (var first in hydrants)
        {
            var later = index.Query(Around(first)).Where(other => string.CompareOrdinal(first.Id, other.Id) < 0);
            var near = later.Where(other =>
                plane.MetresBetween(first.Position, other.Position) <= Standards.NeighbourDistanceM
            );
            pairs.AddRange(
                near.OrderBy(other => other.Id, StringComparer.Ordinal).Select(other => (first.Id, other.Id))
            );
        }

        return pairs;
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
        var failing = check
            .FailingPairs(pairs)
            .ToDictionary(pair => (pair.First.Id, pair.Second.Id), pair => pair.PressureM);
        return new Assessment(alone, failing);
    }

    private static void Print(ModelComparison comparison, int hydrantCount)
    {
        static string Metres(double? pressure) => pressure is { } known ? $"{known:0.00}" : "cut off";
        static string[] HydrantRow(LostHydrant lost) =>
            [
                lost.HydrantId,
                Metres(lost.PressureBeforeM),
                Metres(lost.PressureAfterM),
                $"{lost.AvailableFlowBeforeLpm:#,0}",
                $"{lost.AvailableFlowAfterLpm:#,0}",
            ];
        static string[] PairRow(LostPair lost) => [.. lost.HydrantIds, Metres(lost.PressureAfterM)];

        var (flowLpm, thresholdM, hydrants, pairs, measures) = comparison;
        Output.Line(
            $"Of {hydrantCount} hydrants at {flowLpm:#,0} L/min and {thresholdM} m, "
                + $"the change fails {hydrants.Count} alone, and {pairs.Count} pair(s) that each still pass alone."
        );
        if (hydrants.Count > 0)
        {
            Output.Table(
                ["hydrant", ">residual m, before", ">after", ">available L/min, before", ">after"],
                hydrants.Select(HydrantRow)
            );
        }

        if (pairs.Count > 0)
        {
            Output.Table(["failing pair", "with", ">lower pressure m"], pairs.Select(PairRow));
        }

        measures.Print();
    }
}
