using System.Globalization;
using System.Text;
using System.Text.Json;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Samples.Evidence;

/// <summary>Made-up records of leakage. The same town and seed give the same text.</summary>
public static class Leaks
{
    private const int Repairs = 150;

    /// <summary>
    /// Four steps of five minutes, in a block that leaks 70 P^2.7 L/min. Taps and cisterns run for a third of the time.
    /// </summary>
    public static string StepTestCsv(int seed)
    {
        const int ReadingsInStep = 60;
        var random = new Random(seed);
        var csv = new StringBuilder("time,pressure_mpa,flow_lpm\n");
        var useLpm = 0.0;
        for (var number = 0; number < 4 * ReadingsInStep; number++)
        {
            if (random.Happens(0.25))
            {
                useLpm = random.Happens(1 / 3.0) ? random.Between(1, 12) : 0;
            }

            var pressureMpa = 0.2 + (0.05 * (number / ReadingsInStep));
            var readMpa = pressureMpa + random.Between(-0.004, 0.004);
            var readLpm = ((70 * Math.Pow(pressureMpa, 2.7)) + useLpm) * random.Between(0.95, 1.05);
            var time = new TimeOnly(3, 30).Add(TimeSpan.FromSeconds(5 * number));
            csv.Append(CultureInfo.InvariantCulture, $"{time:HH:mm:ss},{readMpa:F3},{readLpm:F2}\n");
        }

        return csv.ToString();
    }

    /// <summary>Leakage by district, roughly by its people. The last district has not been surveyed.</summary>
    public static string ByDistrictCsv(Town town, int seed)
    {
        var random = new Random(seed);
        using var map = JsonDocument.Parse(town.DistrictGeoJson);
        var csv = new StringBuilder("district,leakage_m3d\n");
        foreach (var feature in map.RootElement.GetProperty("features").EnumerateArray().SkipLast(1))
        {
            var district = feature.GetProperty("properties");
            var m3d = district.GetProperty("population").GetInt32() * random.Between(0.01, 0.035);
            csv.Append(CultureInfo.InvariantCulture, $"{district.GetProperty("name")},{m3d:F0}\n");
        }

        return csv.ToString();
    }

    /// <summary>A year's repairs, each with its place and what it was losing. Most were small.</summary>
    public static string RepairsCsv(Town town, int seed)
    {
        var random = new Random(seed);
        Junction[] junctions = [.. InpReader.Read(town.Inp).Network.Nodes.OfType<Junction>()];
        var csv = new StringBuilder("repair,lat,lon,x,y,leakage_m3d\n");
        for (var number = 1; number <= Repairs; number++)
        {
            var (x, y) = junctions[random.Next(junctions.Length)].Position!.Value;
            var (lat, lon) = PlaneZone.ToDegrees(new Spot(x, y) - PlaneZone.ToGrid(default));
            var m3d = Math.Pow(60, random.NextDouble());
            csv.Append(CultureInfo.InvariantCulture, $"R-{number:000},{lat:F6},{lon:F6},{x:F1},{y:F1},{m3d:F1}\n");
        }

        return csv.ToString();
    }
}
