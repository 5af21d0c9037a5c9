using HydrantDispatch.Samples;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>
/// The generated town, with its pumps, tanks and level controls, in which a seed turns some pipes into valves and puts
/// others under controls on a junction's pressure. Each is set near to acting, so that a fire can make it act.
/// </summary>
internal sealed class EquippedTown
{
    private const int MostDevices = 12;
    private const int MostSwitches = 2;

    private static readonly HydraulicState Plain = InpReader.Read(Town.Generate(3000, seed: 3).Inp).Network.Solve();

    private readonly Random _random;
    private readonly ILookup<int, int> _neighbours;

    public EquippedTown(int seed)
    {
        _random = new Random(seed);
        var network = Plain.Model.Network;
        var links = network.Links.ToArray();
        var pipes = ApartPipes(network);
        foreach (var pipe in pipes[..(1 + (seed % MostDevices))])
        {
            links[pipe] = DeviceFor(pipe);
        }

        var equipped = network with { Links = [.. links] };
        var unswitched = equipped.Solve();
        var switches = pipes[MostDevices..]
            .Take(seed % 3 == 0 ? 1 + (seed % MostSwitches) : 0)
            .Select(pipe => SwitchOf(pipe, unswitched));
        State = (equipped with { Controls = [.. network.Controls, .. switches] }).Solve();
        _neighbours = links
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(pair => pair.From, pair => pair.To);
    }

    public HydraulicState State { get; }

    /// <summary>The junctions fewest links away from a random one, nearest first.</summary>
    public int[] Quarter(int count)
    {
        var nodes = State.Model.Network.Nodes;
        List<int> reached = [_random.Next(nodes.OfType<Junction>().Count())];
        for (var next = 0; next < reached.Count && reached.Count < count; next++)
        {
            reached.AddRange([.. _neighbours[reached[next]].Where(node => nodes[node] is Junction).Except(reached)]);
        }

        return [.. reached];
    }

    /// <summary>Busy pipes between junctions, of which no two touch.</summary>
    private int[] ApartPipes(Network network)
    {
        bool IsBusy(int link) =>
            network.Links[link] is Pipe pipe
            && network.Nodes[pipe.From] is Junction
            && network.Nodes[pipe.To] is Junction
            && Math.Abs(Plain.FlowLpm(link)) > 30;

        int[] busy = [.. Enumerable.Range(0, network.Links.Length).Where(IsBusy)];
        _random.Shuffle(busy);
        var ends = new HashSet<int>();
        var apart = busy.Where(link => ends.Add(network.Links[link].From) && ends.Add(network.Links[link].To));
        return [.. apart.Take(MostDevices + MostSwitches)];
    }

    private Link DeviceFor(int link)
    {
        var pipe = (Pipe)Plain.Model.Network.Links[link];
        var flowM3s = Plain.FlowLpm(link) / Draw.LpmPerM3s;
        var (from, to) = flowM3s > 0 ? (pipe.From, pipe.To) : (pipe.To, pipe.From);
        Valve Set(ValveKind kind, double setting) =>
            new(pipe.Id, from, to, kind, pipe.DiameterM) { Initial = Operation.Regulating(setting), MinorLoss = 2 };

        return _random.Next(6) switch
        {
            0 or 1 => Set(ValveKind.PressureReducing, Plain.PressureM(to)!.Value - (0.3 * _random.NextDouble())),
            2 => Set(ValveKind.PressureSustaining, Plain.PressureM(from)!.Value - (3 * _random.NextDouble())),
            3 => Set(ValveKind.FlowControl, Math.Abs(flowM3s) * (0.7 + _random.NextDouble())),
            4 => pipe with { From = from, To = to, HasCheckValve = true },
            _ => pipe with { From = to, To = from, HasCheckValve = true },
        };
    }

    /// <summary>Shuts a pipe when a junction anywhere in the town loses a little pressure.</summary>
    private Control.AtHead SwitchOf(int pipe, HydraulicState state)
    {
        var junction = _random.Next(state.Model.Network.Nodes.OfType<Junction>().Count());
        var headM = state.NodeHeads[junction] - 0.1 - _random.NextDouble();
        return new Control.AtHead(new LinkAction(pipe, Operation.Closed), junction, Above: false, headM);
    }
}
