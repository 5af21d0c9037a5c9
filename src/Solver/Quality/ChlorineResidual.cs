using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>Chlorine in mg/L, which is dosed at sources and decays by first order in the water and at walls.</summary>
internal sealed class ChlorineResidual(Network network, QualityModel quality, FlowField flows, Chlorination chlorine)
    : Transport(network, quality, flows, [.. chlorine.InitialMgL])
{
    private readonly int[] _tanks =
    [
        .. Enumerable.Range(0, network.Nodes.Length).Where(node => network.Nodes[node] is Tank),
    ];

    /// <summary>By link, at the present flows.</summary>
    private readonly double[] _decayPerS = new double[network.Links.Length];

    private readonly WallDecay _wall = new(network.Physics.ViscosityM2s, chlorine.DiffusivityM2s);

    public override double At(int node) => Values[node];

    public override void Begin()
    {
        base.Begin();
        for (var link = 0; link < _decayPerS.Length; link++)
        {
            if (Network.Links[link] is Pipe pipe)
            {
                var atWallPerS = _wall.RatePerS(pipe, chlorine.WallDecayMs[link], Flows.FlowsM3s[link]);
                _decayPerS[link] = chlorine.BulkDecayPerS[link] + atWallPerS;
            }
        }
    }

    protected override void React(long stepS)
    {
        for (var link = 0; link < _decayPerS.Length; link++)
        {
            Water[link].Decay(ShareLeft(_decayPerS[link], stepS));
        }

        foreach (var tank in _tanks)
        {
            Values[tank] *= ShareLeft(chlorine.TankDecayPerS[tank], stepS);
        }
    }

    protected override double Fresh(int node)
    {
        if (chlorine.Doses[node] is { Kind: DoseKind.Concentration, Strength: > 0 } dose)
        {
            return StrengthOf(dose);
        }

        return Network.Nodes[node] is Reservoir ? chlorine.InitialMgL[node] : 0;
    }

    protected override double Dosed(int node, double value, double flowM3s)
    {
        if (chlorine.Doses[node] is not { } dose || flowM3s == 0)
        {
            return value;
        }

        return dose.Kind switch
        {
            DoseKind.Mass => value + (StrengthOf(dose) / flowM3s),
            DoseKind.FlowPaced => value + StrengthOf(dose),
            DoseKind.Setpoint => Math.Max(value, StrengthOf(dose)),

            // No water enters the network at a tank, and EPANET adds the concentration to what leaves it.
            _ => Network.Nodes[node] is Tank ? value + StrengthOf(dose) : value,
        };
    }

    /// <summary>
    /// A straight line through each step, and not the exponential: models have their coefficients fitted in EPANET,
    /// which takes it so.
    /// </summary>
    private static double ShareLeft(double decayPerS, long stepS) => double.MaxNative(1 - (decayPerS * stepS), 0);

    private double StrengthOf(Dose dose) => Math.Max(dose.Strength * dose.Pattern.At(Flows.Period), 0);
}
