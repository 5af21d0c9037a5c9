using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>
/// Reads what a model says of water quality, in a pass of its own, so that nothing else pays for it or fails by it.
/// Age does not depend on the sections on chlorine, and does not read them.
/// </summary>
public static class QualityReader
{
    /// <summary>EPANET's default, in hours or in the chemical's unit.</summary>
    private const double UsualTolerance = 0.01;

    /// <param name="network">As <see cref="InpReader"/> read it from the same text.</param>
    /// <exception cref="InpException">The sections have errors, or ask for what is not supported.</exception>
    public static InpQuality Read(string text, Network network, Substance substance)
    {
        var file = new InpFile(text, withQuality: true);
        var options = new InpOptions(file);
        var tables = new InpTables(file, options);
        var givenWithTheNetwork = file.Warnings;

        var nodes = new IdIndex<Node>("node", network.Nodes, node => node.Id);
        file.Read("MIXING", line => ReadMixing(file, line, nodes));
        var model = new QualityModel
        {
            StepS = ReadStep(file, network.Timing),
            ExtraVolumesM3 = ReadExtraVolumes(file, options.Units, nodes),
            Tolerance = UsualTolerance,
        };
        if (substance == Substance.Chlorine)
        {
            var chemical = new ChemicalOptions(file, options.Units, UsualTolerance);
            var chlorine = new ChlorineSections(file, chemical, tables, nodes).Read(network, options.Units);
            model = model with { Chlorine = chlorine, Tolerance = chemical.ToleranceMgL };
        }

        file.ThrowIfFailed();
        return new InpQuality(model, [.. file.Warnings.Except(givenWithTheNetwork)]);
    }

    private static long ReadStep(InpFile file, Timing timing)
    {
        var statedS = 0L;
        file.Read("TIMES", line => statedS = line.Has(0, "QUAL") ? InpTimes.Seconds(line) : statedS);
        return Math.Clamp(statedS > 0 ? statedS : timing.HydraulicStepS / 10, 1, timing.HydraulicStepS);
    }

    private static void ReadMixing(InpFile file, InpLine line, IdIndex<Node> nodes)
    {
        var node = nodes.Find(line, 0);
        var isMixed = line.Choice(1, "mixing model", ("MIX", true), ("2COMP", false), ("FIFO", false), ("LIFO", false));
        if (!isMixed && nodes.Items[node] is Tank)
        {
            file.Warn(line, "this mixing model is not supported, so the tank was taken as completely mixed");
        }
    }

    /// <summary>The water under a tank's lowest level moves no head, but dilutes what comes in.</summary>
    private static ImmutableArray<double> ReadExtraVolumes(InpFile file, InpUnits units, IdIndex<Node> nodes)
    {
        var extraM3 = new double[nodes.Items.Length];
        void ReadTank(InpLine line)
        {
            var node = nodes.Find(line, 0);
            if (nodes.Items[node] is Tank { HasCredibleVolume: false })
            {
                file.Warn(line, "this tank holds under ten litres, so the quality beyond it is in doubt");
            }

            if (nodes.Items[node] is Tank { Shape: null } tank && line.Count > 6)
            {
                var statedM3 = line.NotNegative(6, "minimum volume") * units.Volume;
                extraM3[node] = statedM3 > 0 ? statedM3 - tank.VolumeAt(tank.MinLevelM) : 0;
            }
        }

        file.Read("TANKS", ReadTank);
        file.Read("RESERVOIRS", ReadTank);
        return [.. extraM3];
    }
}
