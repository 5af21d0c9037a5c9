using System.Globalization;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Samples.Evidence;

/// <summary>
/// The town as it "really" is, which its model does not know: narrow mains are rougher than thought, more so in
/// some quarters, and two valves were left shut.
/// </summary>
internal static class HiddenTown
{
    private const int ShutValves = 2;

    /// <summary>A valve on a main that carries less would never be missed.</summary>
    private const double BusyMainLpm = 500;

    public static Network Behind(string inp, Random random)
    {
        var model = InpReader.Read(inp).Network;
        var pipes = model.Links.OfType<Pipe>().ToDictionary(pipe => pipe.Id);
        var furring = random.Waves(wavelengthM: 2500);

        string Aged(string line)
        {
            if (
                line.Split(' ') is not [var id, _, _, _, _, var roughness] words
                || !pipes.TryGetValue(id, out var pipe)
            )
            {
                return line;
            }

            var start = model.Nodes[pipe.From].Position!.Value;
            var usual = pipe.DiameterM < 0.15 ? 0.85 : 0.95;
            var factor = usual * (1 + (0.15 * furring(new Spot(start.X, start.Y)))) * random.Between(0.95, 1.05);
            var aged = factor * double.Parse(roughness, CultureInfo.InvariantCulture);
            return string.Join(' ', [.. words[..^1], aged.ToString("F0", CultureInfo.InvariantCulture)]);
        }

        var rougher = string.Join('\n', inp.Split('\n').Select(Aged));
        return WithValvesShut(rougher, random);
    }

    private static Network WithValvesShut(string inp, Random random)
    {
        var network = InpReader.Read(inp).Network;
        var noon = AtNoon(network);
        string[] busy =
        [
            .. from link in network.Links.Index()
            where link.Item is Pipe { DiameterM: > 0.14 and < 0.16 } && Math.Abs(noon.FlowLpm(link.Index)) > BusyMainLpm
            select link.Item.Id,
        ];
        random.Shuffle(busy);

        var shut = 0;
        foreach (var pipe in busy.TakeWhile(_ => shut < ShutValves))
        {
            var withShut = inp.Replace("[END]", $"[STATUS]\n{pipe} Closed\n[END]", StringComparison.Ordinal);
            var tried = InpReader.Read(withShut).Network;
            if (GoesUnnoticed(noon, AtNoon(tried)))
            {
                (inp, network) = (withShut, tried);
                shut++;
            }
        }

        return network;
    }

    private static HydraulicState AtNoon(Network network) => new HydraulicModel(network).StateAt(12 * Timing.HourS);

    /// <summary>No customer would ring up about it.</summary>
    private static bool GoesUnnoticed(HydraulicState open, HydraulicState shut) =>
        Enumerable.Range(0, open.Model.Network.Nodes.Length).All(node => open.HeadM(node) - shut.HeadM(node) < 4);
}
