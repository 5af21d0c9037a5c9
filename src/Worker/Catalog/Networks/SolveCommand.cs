using System.CommandLine;
using System.Globalization;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks;

internal static class SolveCommand
{
    public static Command Create()
    {
        var path = ModelFile.Argument();
        var time = TimeOption.Create("--time", "Elapsed model time. The default is 0:00.");
        var draws = new Option<string[]>("--draw")
        {
            Description = "Water taken at a junction, in L/min. May be repeated.",
            HelpName = "JUNCTION=LPM",
        };
        var substance = SolvedQuality.Option();
        var json = new Option<bool>("--json") { Description = "Print every node and link as JSON." };
        var command = new Command("solve", "Solves one what-if. Needs no servers.")
        {
            path,
            time,
            draws,
            substance,
            json,
            TextFile.EncodingOption,
        };
        command.SetAction(parsed =>
        {
            var file = ModelFile.Read(parsed.GetRequiredValue(path), parsed.GetValue(TextFile.EncodingOption));
            var network = file.Model.Network;
            Draw[] taken = [.. (parsed.GetValue(draws) ?? []).Select(draw => ParseDraw(network, draw))];
            var model = new HydraulicModel(network);
            var before = model.StateAt(parsed.GetValue(time) ?? 0);
            var solver = new WhatIfSolver(model);
            var solved = solver.Settle(before, taken);
            var after = solver.WithSustainingValvesGivingWay(solved);
            if (!after.IsBalanced)
            {
                var cause = after.FaultAt(0)?.LinkId is { } device ? $": {device} never settles" : "";
                throw new UserException($"the network does not balance at {TimeOption.Format(after.TimeS)}{cause}");
            }

            var faults = FaultsOf(solved);
            foreach (var fault in faults)
            {
                Output.Note($"warning: {Describe(fault, solved, after)}");
            }

            var quality = parsed.GetValue(substance) is { } asked
                ? new SolvedQuality(model, asked, file.ReadQuality(parsed.GetRequiredValue(path), asked), after.TimeS)
                : null;
            if (parsed.GetValue(json))
            {
                PrintJson(network, after, faults, quality);
            }
            else
            {
                PrintSummary(network, solver.WithSustainingValvesGivingWay(before), after, taken);
                quality?.PrintWorst();
            }
        });
        return command;
    }

    private static Draw ParseDraw(Network network, string text)
    {
        var split = text.LastIndexOf('=');
        var isNumber = double.TryParse(text[(split + 1)..], NumberStyles.Float, null, out var flow);
        if (split < 0 || !isNumber || flow is not (>= 0 and <= 1e9))
        {
            throw new UserException($"--draw: '{text}' is not JUNCTION=LPM with a flow of zero or more");
        }

        var id = text[..split];
        var (index, node) = network.Nodes.Index().FirstOrDefault(node => node.Item.Id == id);
        return node is Junction
            ? new Draw(index, flow)
            : throw new UserException($"--draw: the model has no junction '{id}'");
    }

    private static List<FaultyPart> FaultsOf(HydraulicState state)
    {
        var junctions = state.Model.Network.Nodes.Index().Where(node => node.Item is Junction);
        var byFault = junctions.GroupBy(node => state.FaultAt(node.Index), node => node.Item.Id);
        return
        [
            .. from part in byFault
            where part.Key is not null
            select new FaultyPart(part.Key!.Kind, part.Key.LinkId, [.. part]),
        ];
    }

    private static string Describe(FaultyPart fault, HydraulicState solved, HydraulicState shown)
    {
        var junctions = $"{Words.Count(fault.JunctionIds.Count, "junction")} ({Words.Some(fault.JunctionIds)})";
        if (fault.Kind == FaultKind.Overpressure)
        {
            var cause = fault.LinkId is null ? "the model" : $"pump {fault.LinkId}";
            return $"{cause} gives {junctions} more than {Plausibility.HighestPressureM} m, which no plan will trust";
        }

        if (fault.LinkId is null)
        {
            return $"far more is drawn than the mains can bring to {junctions}";
        }

        var valve = solved.Model.Network.Links.Index().First(link => link.Item.Id == fault.LinkId).Index;
        var starves = $"valve {fault.LinkId} cannot both keep its setting and supply {junctions}";
        return shown.Status(valve) == solved.Status(valve)
            ? starves
            : $"{starves}. It is shown wide open, but a real one would throttle, so no plan will count on this water";
    }

    private static void PrintJson(
        Network network,
        HydraulicState state,
        List<FaultyPart> faults,
        SolvedQuality? quality
    )
    {
        // Adding zero turns -0 into 0.
        static double? Rounded(double? value) => value is { } known ? Math.Round(known, 4) + 0.0 : null;

        Dictionary<string, double?> AtNode(int node)
        {
            var pressureM = state.ComputedPressureM(node);
            var fields = new Dictionary<string, double?>
            {
                ["headM"] = Rounded(pressureM + network.Nodes[node].ElevationM),
                ["pressureM"] = Rounded(pressureM),
            };
            if (quality is not null)
            {
                fields[quality.Field] = Rounded(quality.At(node));
            }

            return fields;
        }

        object InLink(int link) => new { FlowLpm = Rounded(state.FlowLpm(link)), Status = state.Status(link) };

        var nodes = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => AtNode(node.Index));
        var links = network.Links.Index().ToDictionary(link => link.Item.Id, link => InLink(link.Index));
        Output.Json(
            new
            {
                nodes,
                links,
                faults,
            }
        );
    }

    private static void PrintSummary(Network network, HydraulicState before, HydraulicState after, Draw[] draws)
    {
        static string Metres(double? pressure) => pressure is { } known ? $"{known:0.00}" : "cut off";

        string[] Cells(int node)
        {
            var drawnLpm = draws.Where(draw => draw.Node == node).Sum(draw => draw.FlowLpm);
            var id = network.Nodes[node].Id;
            return
            [
                id,
                $"{drawnLpm:#,#}",
                Metres(before.ComputedPressureM(node)),
                Metres(after.ComputedPressureM(node)),
            ];
        }

        int[] junctions = [.. Enumerable.Range(0, network.Nodes.Length).Where(node => network.Nodes[node] is Junction)];
        var supplied = Array.FindAll(junctions, node => after.ComputedPressureM(node) is not null);
        var cutOff = junctions.Length - supplied.Length;
        Output.Line(
            $"{junctions.Length} junctions at {TimeOption.Format(after.TimeS)}, {cutOff} cut off. "
                + "The draws, then the lowest pressures:"
        );

        var lowest = supplied.OrderBy(after.ComputedPressureM).Take(10);
        var shown = draws.Select(draw => draw.Node).Union(lowest);
        Output.Table(["junction", ">draw L/min", ">before m", ">pressure m"], shown.Select(Cells));
    }

    /// <summary>The junctions that share a fault.</summary>
    private sealed record FaultyPart(FaultKind Kind, string? LinkId, List<string> JunctionIds);
}
