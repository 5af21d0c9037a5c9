using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>One thing that is wrong or doubtful in a model, with every element that it concerns.</summary>
/// <param name="Noun">What the elements are, in the singular.</param>
/// <param name="What">Words that can follow that noun, whatever its number.</param>
internal sealed record ModelFinding(string Noun, string What, IReadOnlyList<(string Id, string? Detail)> Elements)
{
    public override string ToString()
    {
        var named = Elements.Select(one => one.Detail is null ? one.Id : $"{one.Id} ({one.Detail})");
        return $"{Words.Count(Elements.Count, Noun)} {What}: {Words.Some(named)}";
    }
}

/// <summary>What a fire department can send back to the utility whose model it is.</summary>
internal sealed class CheckUp
{
    /// <summary>No fire flow could pass a narrower branch.</summary>
    private const double NarrowestBranchM = 0.05;

    private CheckUp(IEnumerable<ModelFinding> findings) =>
        Findings = [.. findings.Where(finding => finding.Elements.Count > 0)];

    public IReadOnlyList<ModelFinding> Findings { get; }

    public static CheckUp Of(DayRun day, NetworkMap map, CancellationToken cancellation) =>
        new([.. OfPipes(day.Model.Network), .. OfDevices(day, cancellation), .. JunctionFindings.Of(day, map)]);

    /// <summary>One row for each element, so that none is left out.</summary>
    public void WriteCsv(string path)
    {
        var rows =
            from finding in Findings
            from element in finding.Elements
            select new object?[] { finding.Noun, element.Id, finding.What, element.Detail };
        using var file = File.Create(path);
        CsvOutput.Write(file, ["element", "id", "finding", "detail"], rows);
    }

    private static IEnumerable<ModelFinding> OfPipes(Network network)
    {
        static (string, string?) WithDiameter(Pipe pipe) => (pipe.Id, $"{pipe.DiameterM * 1000:#,0.###} mm");

        var diameters = PipeChecks.ImpossibleDiameters(network).Select(WithDiameter);
        yield return new("pipe", "with an impossible diameter", [.. diameters]);

        var roughnesses = PipeChecks.ImpossibleRoughnesses(network).Select(one => (one.Pipe.Id, one.Roughness));
        yield return new("pipe", "with an impossible roughness", [.. roughnesses]);

        var branchPipes = Branch.AllOf(network).SelectMany(branch => branch.Steps).Select(step => step.Link);
        var narrow = branchPipes
            .Select(link => network.Links[link])
            .OfType<Pipe>()
            .Where(pipe => pipe.DiameterM < NarrowestBranchM);
        yield return new(
            "short dead end",
            "too narrow for a fire flow, where any hydrant will be checked at the main instead",
            [.. narrow.Select(WithDiameter)]
        );
    }

    private static IEnumerable<ModelFinding> OfDevices(DayRun day, CancellationToken cancellation)
    {
        var restless =
            from hour in day.Hours
            where !hour.IsBalanced
            group TimeOption.Format(hour.TimeS) by hour.FaultAt(0)?.LinkId into hours
            where hours.Key is not null
            select (hours.Key, $"at {Words.Some(hours)}");
        yield return new("link", "opening and shutting without end", [.. restless]);

        var tiny = day.Model.Network.Nodes.OfType<Tank>().Where(tank => !tank.HasCredibleVolume);
        yield return new(
            "tank",
            "holding next to nothing, as when a volume curve has its columns swapped",
            [.. tiny.Select(tank => (tank.Id, (string?)null))]
        );

        var idle = day.IdlePumps().Select(pump => (pump.Id, (string?)null));
        yield return new("pump", "switched on but delivering no water", [.. idle]);

        var bottlenecks = day.Peak.IsBalanced ? Bottleneck.AllIn(day.Peak, cancellation) : [];
        yield return new(
            "device",
            $"feeding a zone alone, with less than {Bottleneck.WantedLpm:N0} L/min to spare at the peak hour",
            [
                .. bottlenecks
                    .OrderByDescending(one => one.Junctions.Count)
                    .Select(one => Describe(one, day.Model.Network)),
            ]
        );
    }

    private static (string, string?) Describe(Bottleneck bottleneck, Network network)
    {
        var spare = bottleneck.SpareLpm > 0 ? $"{bottleneck.SpareLpm:N0} L/min" : "next to nothing";
        var zone = Words.Some(bottleneck.Junctions.Select(node => network.Nodes[node].Id), most: 2);
        return (network.Links[bottleneck.Link].Id, $"{spare} for {zone}");
    }
}
