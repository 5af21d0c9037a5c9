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
        var json = new Option<bool>("--json") { Description = "Print every node and link as JSON." };
        var command = new Command("solve", "Solves one what-if. Needs no servers.")
        {
            path,
            time,
            draws,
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
            var after = new WhatIfSolver(model).Settle(before, taken);
            if (!after.Converged)
            {
                throw new UserException(
                    $"the network does not balance at {TimeOption.Format(after.TimeS)}: "
                        + "its pumps, valves or controls never settle"
                );
            }

            if (parsed.GetValue(json))
            {
                PrintJson(network, after);
            }
            else
            {
                PrintSummary(network, before, after, taken);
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

    private static void PrintJson(Network network, HydraulicState state)
    {
        // Adding zero turns -0 into 0.
        static double? Rounded(double? value) => value is { } known ? Math.Round(known, 4) + 0.0 : null;

        object AtNode(int node) =>
            new { HeadM = Rounded(state.HeadM(node)), PressureM = Rounded(state.PressureM(node)) };
        object InLink(int link) => new { FlowLpm = Rounded(state.FlowLpm(link)), Status = state.Status(link) };

        var nodes = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => AtNode(node.Index));
        var links = network.Links.Index().ToDictionary(link => link.Item.Id, link => InLink(link.Index));
        Output.Json(new { nodes, links });
    }

    private static void PrintSummary(Network network, HydraulicState before, HydraulicState after, Draw[] draws)
    {
        static string Metres(double? pressure) => pressure is { } known ? $"{known:0.00}" : "cut off";

        string[] Cells(int node)
        {
            var drawnLpm = draws.Where(draw => draw.Node == node).Sum(draw => draw.FlowLpm);
            var id = network.Nodes[node].Id;
            return [id, $"{drawnLpm:#,#}", Metres(before.PressureM(node)), Metres(after.PressureM(node))];
        }

        int[] junctions = [.. Enumerable.Range(0, network.Nodes.Length).Where(node => network.Nodes[node] is Junction)];
        var supplied = Array.FindAll(junctions, node => after.PressureM(node) is not null);
        var cutOff = junctions.Length - supplied.Length;
        Output.Line(
            $"{junctions.Length} junctions at {TimeOption.Format(after.TimeS)}, {cutOff} cut off. "
                + "The draws, then the lowest pressures:"
        );

        var lowest = supplied.OrderBy(after.PressureM).Take(10);
        var shown = draws.Select(draw => draw.Node).Union(lowest);
        Output.Table(["junction", ">draw L/min", ">before m", ">pressure m"], shown.Select(Cells));
    }
}
