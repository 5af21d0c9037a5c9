using System.Diagnostics;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Quality;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>Age and chlorine over a whole run, hydraulics included, here and in EPANET, on one thread.</summary>
internal static class QualityBench
{
    private const int Rounds = 3;
    private const double WarmUpS = 2;
    private const double LeastAgreement = 0.95;

    private static readonly string[] DefaultModels = ["Net1", "Net2", "Net3", "ctown", "ltown", "ky4", "ky8", "Net6"];

    private static readonly (string Heading, Func<Result, string> Cell)[] Columns =
    [
        ("model", result => result.Case.Name),
        ("of", result => $"{result.Case.Substance}"),
        (">junctions", result => $"{result.Case.Network.Nodes.Count(node => node is Junction)}"),
        (">hours", result => $"{result.Case.Network.Timing.DurationS / Timing.HourS}"),
        (">agree, all hours", result => $"{result.Agreement?.AllHours:0.0%}"),
        (">at the end", result => $"{result.Agreement?.AtEnd:0.0%}"),
        (">EPANET ms", result => $"{1000 * result.Peer?.RunS:0.00}"),
        (">ours ms", result => $"{1000 * result.Ours.RunS:0.00}"),
        (">run", result => $"{result.Peer?.RunS / result.Ours.RunS:0.0x}"),
        (">from the file", result => $"{result.Peer?.TotalS / result.Ours.TotalS:0.0x}"),
    ];

    public static bool Run(string[] paths)
    {
        paths = paths.Length > 0 ? paths : [.. DefaultModels.Select(name => Paths.PublicData($"networks/{name}.inp"))];
        QualityCase[] cases = [.. paths.SelectMany(QualityCase.Of)];
        using var folder = new TempFolder();
        WarmUp(cases, folder);

        Result[] results = [.. cases.Select(one => Compare(one, folder.Write("model.inp", one.Text)))];
        var rows = results.Select(result => Array.ConvertAll(Columns, column => column.Cell(result)));
        Output.Table(Array.ConvertAll(Columns, column => column.Heading), rows);
        if (Epanet.LibraryPath is null)
        {
            Output.Line("EPANET_LIBRARY is not set, so no answer was checked.");
            return true;
        }

        return results.All(result => result.Agreement is { AllHours: >= LeastAgreement, AtEnd: >= LeastAgreement });
    }

    /// <summary>The runtime optimises a method only once it has been in use for a while.</summary>
    private static void WarmUp(QualityCase[] cases, TempFolder folder)
    {
        var smallest = cases.OrderBy(one => one.Text.Length).Take(2).ToList();
        var spentS = 0.0;
        while (spentS < WarmUpS)
        {
            spentS += smallest.Sum(one => TimeOurs(one, folder.Write("model.inp", one.Text)).TotalS);
        }
    }

    private static Result Compare(QualityCase one, string path)
    {
        // Rounds alternate between the contestants, so that a noisy neighbour hinders both alike.
        var hasPeer = Epanet.LibraryPath is not null;
        List<Times> ours = [];
        List<Times?> peers = [];
        for (var round = 0; round < Rounds; round++)
        {
            ours.Add(TimeOurs(one, path));
            peers.Add(hasPeer ? TimePeer(path) : null);
        }

        var agreement = hasPeer ? Check(one, path) : null;
        return new Result(one, ours.MinBy(times => times.TotalS)!, peers.MinBy(times => times?.TotalS), agreement);
    }

    private static Times TimeOurs(QualityCase one, string path)
    {
        var clock = Stopwatch.StartNew();
        var (model, quality) = Open(File.ReadAllText(path), one.Substance);
        var openS = clock.Elapsed.TotalSeconds;
        var runS = Measure.Seconds(() => new QualityRun(model, quality).RunTo(one.Network.Timing.DurationS));
        return new Times(openS, runS);
    }

    private static Times TimePeer(string path)
    {
        var clock = Stopwatch.StartNew();
        using var peer = new Epanet(path);
        var openS = clock.Elapsed.TotalSeconds;
        return new Times(openS, Measure.Seconds(() => peer.RunQuality(_ => { })));
    }

    private static (HydraulicModel, QualityModel) Open(string text, Substance substance)
    {
        var network = InpReader.Read(text).Network;
        return (new HydraulicModel(network), QualityReader.Read(text, network, substance).Model);
    }

    /// <summary>A junction that is cut off has no value here, and counts as a miss.</summary>
    private static Agreement Check(QualityCase one, string path)
    {
        var junctions = one.Network.Nodes.Index().Where(node => node.Item is Junction).ToList();
        var leastMargin = one.Substance == Substance.Age ? 0.25 : 0.02;
        var (model, quality) = Open(one.Text, one.Substance);
        var run = new QualityRun(model, quality);
        using var peer = new Epanet(path);

        bool Agrees((int Index, Node Item) junction)
        {
            var expected = peer.QualityAt(junction.Item.Id);
            var margin = Math.Max(0.05 * expected, leastMargin);
            return run.At(one.Substance, junction.Index) is { } found && Math.Abs(found - expected) <= margin;
        }

        List<double> shares = [];
        peer.RunQuality(timeS =>
        {
            if (timeS > 0 && timeS % Timing.HourS == 0)
            {
                run.RunTo(timeS);
                shares.Add((double)junctions.Count(Agrees) / junctions.Count);
            }
        });
        return new Agreement(shares.Average(), shares[^1]);
    }

    /// <summary>Opening is reading the file and ordering the equations.</summary>
    private sealed record Times(double OpenS, double RunS)
    {
        public double TotalS => OpenS + RunS;
    }

    private sealed record Agreement(double AllHours, double AtEnd);

    private sealed record Result(QualityCase Case, Times Ours, Times? Peer, Agreement? Agreement);
}
