using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Streets;

/// <summary>A pump in a lay, with what it must give at its outlet.</summary>
internal sealed record PumpStage(Coupling At, double PressureM);

/// <summary>How water gets along one lay.</summary>
/// <param name="Lines">Of hose, side by side.</param>
/// <param name="Pumps">The first is at the source, and any others are relays.</param>
internal sealed record PumpChain(int Lines, IReadOnlyList<PumpStage> Pumps);

/// <summary>A department's hose and pumps, and what a lay asks of them. Pressures are metres of head.</summary>
/// <param name="MostPressureM">What a pump can give.</param>
/// <param name="RelayIntakeM">What must be left at a relay pump, and wherever the hose goes over a rise.</param>
/// <param name="FireEndM">What must be left at the fire.</param>
/// <param name="TwinUpToM">The longest lay that is doubled to save a pump.</param>
internal sealed record Pumping(Hose Hose, double MostPressureM, double RelayIntakeM, double FireEndM, double TwinUpToM)
{
    /// <summary>
    /// About 3 bar in 100 m. A flow that would lose more is shared among more lines, whatever the lay.
    /// </summary>
    private const double MostLossPerMetre = 0.3;

    /// <summary>No relay stands closer to the fire.</summary>
    private const double StandOffM = 40;

    private const double FlowStepLpm = 50;

    /// <param name="isBesideRoad">Relays are put where it holds, unless that takes more of them.</param>
    public PumpChain Plan(LayProfile lay, double flowLpm, Func<GeoPoint, bool> isBesideRoad)
    {
        var lines = FewestLines(flowLpm);
        var pumps = Place(lay, flowLpm / lines, _ => true);
        if (pumps.Count > 1 && lines == 1 && lay.LengthM <= TwinUpToM)
        {
            var twinned = Place(lay, flowLpm / 2, _ => true);
            (lines, pumps) = twinned.Count < pumps.Count ? (2, twinned) : (lines, pumps);
        }

        var byRoad = Place(lay, flowLpm / lines, isBesideRoad);
        return new PumpChain(lines, byRoad.Count <= pumps.Count ? byRoad : pumps);
    }

    /// <summary>
    /// The pressures for lines and relays that are already in place; null where a pump could not give its own.
    /// </summary>
    /// <param name="relaysM">Each one's distance from the source.</param>
    public PumpChain? InPlace(LayProfile lay, double flowLpm, int lines, IEnumerable<int> relaysM)
    {
        int CouplingAt(int fromSourceM) =>
            lay.Couplings.Index().MinBy(coupling => Math.Abs(coupling.Item.FromSourceM - fromSourceM)).Index;

        PumpStage StageOf(int pump, int next) => new(lay.Couplings[pump], NeededM(lay, pump, next, flowLpm / lines));

        int[] stops = [0, .. relaysM.Select(CouplingAt), lay.Couplings.Count - 1];
        var pumps = stops.Zip(stops.Skip(1), StageOf).ToList();
        return pumps.TrueForAll(pump => pump.PressureM <= MostPressureM) ? new PumpChain(lines, pumps) : null;
    }

    /// <summary>What the pump at the source can deliver by itself, up to some flow.</summary>
    public double FlowWithoutRelays(LayProfile lay, int lines, double mostLpm)
    {
        var flowLpm = Math.Floor(mostLpm / FlowStepLpm) * FlowStepLpm;
        while (flowLpm > 0 && NeededM(lay, 0, lay.Couplings.Count - 1, flowLpm / lines) > MostPressureM)
        {
            flowLpm -= FlowStepLpm;
        }

        return flowLpm;
    }

    /// <summary>Whether a lay is too long for one pump even on level ground.</summary>
    public bool NeedsRelayOnLevel(double lengthM, double flowLpm)
    {
        var lines = Math.Max(FewestLines(flowLpm), lengthM <= TwinUpToM ? 2 : 1);
        return (Hose.LossPerMetre(flowLpm / lines) * lengthM) + FireEndM > MostPressureM;
    }

    private int FewestLines(double flowLpm)
    {
        var lines = 1;
        while (Hose.LossPerMetre(flowLpm / lines) > MostLossPerMetre)
        {
            lines++;
        }

        return lines;
    }

    /// <summary>Each pump sends the water as far as it can, and the next stands there.</summary>
    private List<PumpStage> Place(LayProfile lay, double lineFlowLpm, Func<GeoPoint, bool> isPreferred)
    {
        var fire = lay.Couplings.Count - 1;
        List<PumpStage> pumps = [];
        var pump = 0;
        while (pump < fire)
        {
            var reachesFire = NeededM(lay, pump, fire, lineFlowLpm) <= MostPressureM;
            var next = reachesFire ? fire : NextRelay(lay, pump, lineFlowLpm, isPreferred) ?? fire;
            pumps.Add(new PumpStage(lay.Couplings[pump], NeededM(lay, pump, next, lineFlowLpm)));
            pump = next;
        }

        return pumps;
    }

    /// <returns>Null where the fire is too close for another.</returns>
    private int? NextRelay(LayProfile lay, int pump, double lineFlowLpm, Func<GeoPoint, bool> isPreferred)
    {
        bool IsClearOfFire(int site) => lay.Couplings[site].FromSourceM <= lay.LengthM - StandOffM;

        // The very next coupling always counts, so that a cliff gives a pressure that is too high, and not no answer.
        bool IsReached(int site) => site == pump + 1 || NeededM(lay, pump, site, lineFlowLpm) <= MostPressureM;

        var ahead = Enumerable.Range(pump + 1, lay.Couplings.Count - pump - 1);
        var farthestFirst = ahead.TakeWhile(site => IsClearOfFire(site) && IsReached(site)).Reverse().ToList();
        if (farthestFirst.Count == 0)
        {
            return null;
        }

        return farthestFirst.FirstOrDefault(site => isPreferred(lay.Couplings[site].Place), farthestFirst[0]);
    }

    /// <summary>What a pump at one coupling must give, for enough to be left all the way to another.</summary>
    private double NeededM(LayProfile lay, int pump, int end, double lineFlowLpm)
    {
        var start = lay.Couplings[pump];
        var lossPerMetre = Hose.LossPerMetre(lineFlowLpm);
        var neededM = RelayIntakeM;
        for (var index = pump + 1; index <= end; index++)
        {
            var (_, fromSourceM, heightM) = lay.Couplings[index];
            var leftM = index == lay.Couplings.Count - 1 ? FireEndM : RelayIntakeM;
            var frictionM = lossPerMetre * (fromSourceM - start.FromSourceM);
            neededM = Math.Max(neededM, frictionM + heightM - start.HeightM + leftM);
        }

        return neededM;
    }
}
