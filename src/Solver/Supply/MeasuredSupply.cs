using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Supply;

/// <summary>Corrects a calculated state by what has been measured.</summary>
/// <param name="links">What is reported shut and opened. An outage outranks a measurement.</param>
internal sealed class MeasuredSupply(
    OperatedModels models,
    Conditions links,
    SupplyReadings readings,
    DateTimeOffset now
)
{
    /// <param name="volumesAt">The tanks' calculated volumes at an earlier moment.</param>
    public HydraulicState Correct(HydraulicState calculated, Func<DateTimeOffset, double[]> volumesAt)
    {
        var volumes = MeasuredVolumes(calculated, volumesAt);
        var running = links with { Opened = [.. links.Opened, .. PumpIds(running: true)] };
        var expected = models.Impose(running, calculated, volumes);

        // A pump that stands still as the model expects is left to its controls, so that a draw can still start it.
        var network = calculated.Model.Network;
        var stopped = PumpIds(running: false).ToHashSet();
        var pumps = network.Links.Index().Where(link => link.Item is Pump && stopped.Contains(link.Item.Id));
        var failed = pumps
            .Where(pump => expected.OperationOf(pump.Index).Mode != Mode.Closed)
            .Select(pump => pump.Item.Id)
            .ToList();
        if (failed.Count == 0)
        {
            return expected;
        }

        var actual = running with { Shut = [.. running.Shut, .. failed] };
        var stoppedSince = readings.Pumps.Where(pump => failed.Contains(pump.PumpId)).Min(pump => pump.Since);
        var withoutPumps = models.Impose(actual, expected, volumes);
        return models.Impose(actual, withoutPumps, LessWhatWasNotPumped(expected, withoutPumps, stoppedSince));
    }

    private static double InflowM3s(HydraulicState state, int node)
    {
        var inflowLpm = 0.0;
        foreach (var (index, link) in state.Model.Network.Links.Index())
        {
            inflowLpm += link.To == node ? state.FlowLpm(index) : 0;
            inflowLpm -= link.From == node ? state.FlowLpm(index) : 0;
        }

        return inflowLpm / Draw.LpmPerM3s;
    }

    private IEnumerable<string> PumpIds(bool running) =>
        readings.Pumps.Where(pump => pump.Running == running).Select(pump => pump.PumpId);

    private TankReading? ReadingOf(Tank tank) => readings.Tanks.FirstOrDefault(reading => reading.TankId == tank.Id);

    /// <summary>
    /// The model carries a level forward: the gap to it at the time of measuring stands, and fades with age.
    /// </summary>
    private double[] MeasuredVolumes(HydraulicState calculated, Func<DateTimeOffset, double[]> volumesAt)
    {
        var volumes = (double[])calculated.TankVolumes.Clone();
        foreach (var (tank, _, source) in calculated.Model.Tanks)
        {
            if (ReadingOf(tank) is { } reading)
            {
                var gapM3 = tank.VolumeAt(reading.LevelM) - volumesAt(reading.At)[source];
                volumes[source] += reading.WeightAt(now) * gapM3;
            }
        }

        return volumes;
    }

    /// <summary>
    /// Takes from each tank, at the present rate, what stopped pumps have not delivered since its level was last known.
    /// </summary>
    private double[] LessWhatWasNotPumped(HydraulicState expected, HydraulicState actual, DateTimeOffset stoppedSince)
    {
        var volumes = (double[])actual.TankVolumes.Clone();
        foreach (var (tank, node, source) in actual.Converged && expected.Converged ? actual.Model.Tanks : [])
        {
            var knownAt = ReadingOf(tank)?.At > stoppedSince ? ReadingOf(tank)!.At : stoppedSince;
            var missingM3s = Math.Max(InflowM3s(expected, node) - InflowM3s(actual, node), 0);
            volumes[source] -= missingM3s * Math.Max((now - knownAt).TotalSeconds, 0);
        }

        return volumes;
    }
}
