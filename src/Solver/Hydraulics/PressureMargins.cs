using System.Text.Json;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>How far the real pressure at one node may lie under the model's.</summary>
/// <param name="ShareOfDrop">For mains that are rougher than thought, or shut: it grows with the water drawn.</param>
/// <param name="FixedM">For heads and elevations, which are as wrong with no fire as with one.</param>
internal readonly record struct Margin(double ShareOfDrop, double FixedM)
{
    /// <summary>Where nothing was ever measured.</summary>
    public static Margin Untested => new(1.3, 2);

    public double AtDropM(double dropM) => (ShareOfDrop * dropM) + FixedM;

    public Margin OrWider(Margin other) =>
        new(Math.Max(ShareOfDrop, other.ShareOfDrop), Math.Max(FixedM, other.FixedM));
}

/// <summary>
/// How wrong a model may be at each of its nodes. It costs no solve, and a greater draw never gives a higher
/// low pressure. Immutable.
/// </summary>
public sealed class PressureMargins
{
    /// <summary>Mains fur up and valves get left shut, so half of what a calibration gained is gone by then.</summary>
    private const double HalfLifeDays = 5 * 365.25;

    /// <summary>The drop at which margins are compared for <see cref="Trust"/>.</summary>
    private const double TypicalDropM = 10;

    private readonly ImmutableArray<Node> _nodes;
    private readonly Margin[] _margins;

    internal PressureMargins(ImmutableArray<Node> nodes, Margin[] margins) => (_nodes, _margins) = (nodes, margins);

    /// <summary>For any model that has met no field evidence.</summary>
    public static PressureMargins Uncalibrated { get; } = new([], []);

    /// <summary>What the real pressure should reach 19 times in 20.</summary>
    /// <param name="node">A node of the tapped network.</param>
    /// <param name="staticM">The best estimate with no fire.</param>
    /// <param name="flowingM">The best estimate with every draw flowing.</param>
    public double LowPressureM(int node, double staticM, double flowingM)
    {
        var dropM = Math.Max(staticM - flowingM, 0);
        return flowingM - At(node).AtDropM(dropM);
    }

    /// <summary>From 0, where the model is no surer than one never tested, to 1, where it would be exact.</summary>
    public double Trust(int node)
    {
        var marginLeft = At(node).AtDropM(TypicalDropM) / Margin.Untested.AtDropM(TypicalDropM);
        return Math.Max(1 - marginLeft, 0);
    }

    /// <summary>These margins some time after the calibration. Any that are wider than untested ones stay so.</summary>
    public PressureMargins Aged(TimeSpan age)
    {
        var lost = 1 - Math.Pow(0.5, Math.Max(age.TotalDays, 0) / HalfLifeDays);

        Margin Widen(Margin fresh)
        {
            var stale = fresh.OrWider(Margin.Untested);
            var shareOfDrop = double.Lerp(fresh.ShareOfDrop, stale.ShareOfDrop, lost);
            return new Margin(shareOfDrop, double.Lerp(fresh.FixedM, stale.FixedM, lost));
        }

        return new PressureMargins(_nodes, Array.ConvertAll(_margins, Widen));
    }

    /// <summary>Keyed by the model's own ids. The taps along one pipe share the widest of their margins.</summary>
    public string ToJson()
    {
        var stored = new Stored([], []);
        foreach (var (index, node) in _nodes.Index())
        {
            var table = IsTap(node) ? stored.Pipes : stored.Nodes;
            var margin = _margins[index].OrWider(Find(table, node.Id) ?? default);
            table[node.Id] = [RoundUp(margin.ShareOfDrop), RoundUp(margin.FixedM)];
        }

        return JsonSerializer.Serialize(stored, JsonSerializerOptions.Web);
    }

    /// <summary>
    /// Restores margins onto the same model, however it is tapped now. A tap on a pipe that had none takes the
    /// wider margin of the pipe's ends, and an id that is not known counts as untested.
    /// </summary>
    /// <param name="network">The tapped network whose nodes will be asked about.</param>
    public static PressureMargins FromJson(string json, Network network)
    {
        var stored = JsonSerializer.Deserialize<Stored>(json, JsonSerializerOptions.Web)!;
        var piecesOfPipe = network.Links.ToLookup(link => link.Id);

        Margin OfNode(Node node) => Find(stored.Nodes, node.Id) ?? Margin.Untested;

        Margin OfEnds(string pipe)
        {
            var joints = piecesOfPipe[pipe].SelectMany(piece => new[] { piece.From, piece.To });
            var ends = joints.Select(joint => network.Nodes[joint]).Where(node => !IsTap(node));
            return ends.Select(OfNode).Aggregate((one, other) => one.OrWider(other));
        }

        Margin Restore(Node node) => IsTap(node) ? Find(stored.Pipes, node.Id) ?? OfEnds(node.Id) : OfNode(node);

        return new PressureMargins(network.Nodes, [.. network.Nodes.Select(Restore)]);
    }

    private Margin At(int node) => node < _margins.Length ? _margins[node] : Margin.Untested;

    private static bool IsTap(Node node) => node is Junction { IsTap: true };

    private static Margin? Find(Dictionary<string, double[]> table, string id) =>
        table.TryGetValue(id, out var pair) ? new Margin(pair[0], pair[1]) : null;

    /// <summary>To the hundredth, leaving as it is a figure that was rounded before.</summary>
    private static double RoundUp(double value) => Math.Ceiling(Math.Round(value * 100, 6)) / 100;

    /// <summary>Each entry is the share of the drop, and then the fixed metres.</summary>
    private sealed record Stored(Dictionary<string, double[]> Nodes, Dictionary<string, double[]> Pipes);
}
