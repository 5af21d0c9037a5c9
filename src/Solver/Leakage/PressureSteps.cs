namespace HydrantDispatch.Solver.Leakage;

/// <summary>Sorts the readings of a test into its steps. A sweep is cut into about eight.</summary>
internal static class PressureSteps
{
    /// <summary>The standard deviation of a step's pressures is at most this share of the test's range.</summary>
    private const double MostSpread = 1 / 18.0;

    /// <summary>
    /// A group with fewer readings than this, and under a tenth of the average, is a spike or the way from one step to
    /// the next.
    /// </summary>
    private const int FewReadings = 20;

    private const int NeighboursEachSide = 5;

    /// <summary>From the lowest pressure to the highest.</summary>
    public static List<StepReading[]> Of(IReadOnlyList<StepReading> readings)
    {
        StepReading[] sorted = [.. Steadied(readings).OrderBy(reading => reading.PressureM)];
        var groups = Split(sorted, MostSpread * RangeM(sorted)).ToList();
        var fewest = Math.Min(FewReadings, groups.Average(group => group.Length) / 10);
        return groups.FindAll(group => group.Length >= fewest);
    }

    /// <summary>
    /// A gauge's noise would flatten the curve. So where the rows are plainly in order of time, each takes the median
    /// pressure of those around it, unless that is further off than noise explains.
    /// </summary>
    private static IEnumerable<StepReading> Steadied(IReadOnlyList<StepReading> readings)
    {
        double[] pressuresM = [.. readings.Select(reading => reading.PressureM)];
        var changesM = pressuresM.Zip(pressuresM.Skip(1), (before, after) => Math.Abs(after - before));
        var jitterM = Median(changesM.DefaultIfEmpty());
        var isInOrder = jitterM < RangeM(readings) / 10;

        StepReading Steady(StepReading reading, int index)
        {
            var reach = Math.Min(NeighboursEachSide, Math.Min(index, pressuresM.Length - 1 - index));
            var aroundM = Median(pressuresM[(index - reach)..(index + reach + 1)]);
            return Math.Abs(aroundM - reading.PressureM) < 4 * jitterM ? reading with { PressureM = aroundM } : reading;
        }

        return isInOrder ? readings.Select(Steady) : readings;
    }

    private static IEnumerable<StepReading[]> Split(StepReading[] sorted, double mostSpreadM)
    {
        if (sorted[0].PressureM == sorted[^1].PressureM || SpreadM(sorted) <= mostSpreadM)
        {
            return [sorted];
        }

        var cut = BestCut(sorted);
        return [.. Split(sorted[..cut], mostSpreadM), .. Split(sorted[cut..], mostSpreadM)];
    }

    /// <summary>The one that leaves the least variance within the two parts (Otsu's method).</summary>
    private static int BestCut(StepReading[] sorted)
    {
        var meanM = sorted.Average(reading => reading.PressureM);
        var best = (Cut: 1, Gain: 0.0);
        var shortfallM = 0.0;
        for (var cut = 1; cut < sorted.Length; cut++)
        {
            shortfallM += meanM - sorted[cut - 1].PressureM;
            var gain = shortfallM * shortfallM / cut / (sorted.Length - cut);
            if (gain > best.Gain)
            {
                best = (cut, gain);
            }
        }

        return best.Cut;
    }

    /// <summary>Without the spikes at either end.</summary>
    private static double RangeM(IReadOnlyList<StepReading> readings)
    {
        double[] sortedM = [.. readings.Select(reading => reading.PressureM).Order()];
        var spikes = Math.Min(sortedM.Length / 50, FewReadings);
        return sortedM[^(spikes + 1)] - sortedM[spikes];
    }

    private static double SpreadM(StepReading[] readings)
    {
        var meanM = readings.Average(reading => reading.PressureM);
        return Math.Sqrt(readings.Average(reading => Math.Pow(reading.PressureM - meanM, 2)));
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
