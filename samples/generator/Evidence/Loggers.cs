using System.Globalization;
using System.Text;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Samples.Evidence;

/// <summary>Made-up logged pressures: two days, hour by hour, at junctions of the <see cref="HiddenTown"/>.</summary>
public static class Loggers
{
    private const int Count = 60;
    private const int Hours = 48;
    private const double MetresPerMegapascal = 101.972;

    private static readonly DateTime Start = new(2025, 11, 4, 0, 0, 0);

    /// <summary>The same town and seed give the same text, from the town in which the flow tests were made.</summary>
    public static string Csv(Town town, int seed)
    {
        var random = new Random(seed);
        var hidden = HiddenTown.Behind(town.Inp, random);
        var day = DayRun.Simulate(new HydraulicModel(hidden)).Hours;
        int[] junctions = [.. hidden.Nodes.Index().Where(node => node.Item is Junction).Select(node => node.Index)];
        random.Shuffle(junctions);

        var csv = new StringBuilder("node,time,pressure_mpa\n");
        foreach (var node in junctions.Take(Count).Order())
        {
            for (var hour = 0; hour < Hours; hour++)
            {
                var readM = day[hour % day.Count].PressureM(node)!.Value + random.Between(-0.3, 0.3);
                csv.Append(
                    CultureInfo.InvariantCulture,
                    $"{hidden.Nodes[node].Id},{Start.AddHours(hour):yyyy-MM-dd HH:mm},{readM / MetresPerMegapascal:F3}\n"
                );
            }
        }

        return csv.ToString();
    }
}
