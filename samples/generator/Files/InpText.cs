using System.Globalization;
using System.Text;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Samples.Streets;
using HydrantDispatch.Samples.Water;

namespace HydrantDispatch.Samples.Files;

/// <summary>Writes the waterworks as an EPANET model.</summary>
internal sealed class InpText(Waterworks works)
{
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    private readonly StringBuilder text = new();
    private readonly Dictionary<Corner, string> ids = works
        .Junctions.Index()
        .ToDictionary(entry => entry.Item.Corner, entry => $"J{entry.Index + 1}");

    public string Write()
    {
        var title =
            $"A made-up town. No real network, place or person is described. Coordinates: EPSG:{PlaneZone.Epsg}.";
        Section("TITLE", [title]);
        Section("JUNCTIONS", works.Junctions.Select(JunctionLine), "ID Elevation Demand");
        Section("RESERVOIRS", Numbered(works.Reservoirs, (_, number) => ReservoirLine(number)), "ID Head");
        Section("TANKS", Numbered(works.Hills, TankLine), "ID Elevation InitLevel MinLevel MaxLevel Diameter MinVol");
        Section("PIPES", Numbered(Pipes(), PipeLine), "ID Node1 Node2 Length Diameter Roughness");
        Section("PUMPS", Numbered(works.Hills, PumpLine), "ID Node1 Node2 Parameters");
        Section("CURVES", Numbered(works.Hills, CurveLine), "ID Flow Head");
        Section("CONTROLS", Numbered(works.Hills, (_, number) => ControlLines(number)));
        Section("PATTERNS", Waterworks.DailyPattern.Chunk(6).Select(PatternLine));
        Section("QUALITY", Numbered(works.Reservoirs, (_, number) => $"R{number} 0.4"), "Node Chlorine");
        Section("REACTIONS", ["Order Bulk 1", "Order Wall 1", "Global Bulk -2", "Global Wall -0.02"]);
        Section(
            "TIMES",
            [
                "Duration 24:00",
                "Hydraulic Timestep 1:00",
                "Quality Timestep 0:05",
                "Pattern Timestep 1:00",
                "Start ClockTime 12 am",
            ]
        );
        Section("OPTIONS", ["Units LPS", "Headloss H-W", "Pattern day", "Quality Chlorine mg/L", "Tolerance 0.001"]);
        Section("COORDINATES", NodePositions(), "Node Easting Northing");
        Section("VERTICES", BendPositions(), "Link Easting Northing");
        return text.Append("[END]\n").ToString();
    }

    /// <summary>Ids count from 1.</summary>
    private static IEnumerable<string> Numbered<T>(IEnumerable<T> rows, Func<T, int, string> line) =>
        rows.Select((row, index) => line(row, index + 1));

    private static string ReservoirLine(int number) => string.Create(Plain, $"R{number} {Waterworks.ReservoirHeadM}");

    private static string TankLine(HillSupply hill, int number)
    {
        var diameterM = Math.Max(8, 2.2 * Math.Sqrt(hill.PumpLps));
        return string.Create(Plain, $"T{number} {hill.TankFloorM} 3.5 0.5 5 {diameterM:F1} 0");
    }

    private static string PipeLine(Pipe pipe, int number) =>
        string.Create(Plain, $"P{number} {pipe.From} {pipe.To} {pipe.LengthM:F1} {pipe.DiameterMm} {pipe.Roughness}");

    private static string CurveLine(HillSupply hill, int number)
    {
        var liftM = hill.TankFloorM + 12 - Waterworks.ReservoirHeadM;
        return string.Create(Plain, $"C{number} {hill.PumpLps} {liftM}");
    }

    private static string ControlLines(int number) =>
        $"LINK PU{number} OPEN IF NODE T{number} BELOW 3\nLINK PU{number} CLOSED IF NODE T{number} ABOVE 4.6";

    private static string PatternLine(double[] factors) =>
        $"day {string.Join(' ', factors.Select(factor => factor.ToString("F2", Plain)))}";

    private static string Position(string id, Spot at)
    {
        var (easting, northing) = PlaneZone.ToGrid(at);
        return string.Create(Plain, $"{id} {easting:F1} {northing:F1}");
    }

    private string JunctionLine(Junction junction) =>
        string.Create(Plain, $"{ids[junction.Corner]} {junction.ElevationM:F1} {junction.DemandLps:F3}");

    private string PumpLine(HillSupply hill, int number) =>
        $"PU{number} {ids[hill.Suction]} {ids[hill.Delivery]} HEAD C{number}";

    private IEnumerable<string> NodePositions() =>
        [
            .. works.Junctions.Select(junction => Position(ids[junction.Corner], junction.Corner.At)),
            .. Numbered(works.Reservoirs, (reservoir, number) => Position($"R{number}", reservoir.At)),
            .. Numbered(works.Hills, (hill, number) => Position($"T{number}", hill.TankAt)),
        ];

    private IEnumerable<string> BendPositions()
    {
        foreach (var (index, main) in works.Mains.Index())
        {
            if (main.Street.Bend is { } bend)
            {
                yield return Position($"P{index + 1}", bend);
            }
        }
    }

    private IEnumerable<Pipe> Pipes()
    {
        foreach (var (street, diameterMm, roughness) in works.Mains)
        {
            yield return new Pipe(ids[street.From], ids[street.To], street.LengthM, diameterMm, roughness);
        }

        foreach (var (index, reservoir) in works.Reservoirs.Index())
        {
            foreach (var outlet in reservoir.Outlets)
            {
                yield return new Pipe($"R{index + 1}", ids[outlet], reservoir.At.DistanceTo(outlet.At), 350, 130);
            }
        }

        foreach (var (index, hill) in works.Hills.Index())
        {
            var lengthM = hill.TankAt.DistanceTo(hill.TankInlet.At);
            yield return new Pipe($"T{index + 1}", ids[hill.TankInlet], lengthM, 200, 130);
        }
    }

    private void Section(string name, IEnumerable<string> lines, string? columns = null)
    {
        text.Append(Plain, $"[{name}]\n");
        if (columns is not null)
        {
            text.Append(Plain, $";{columns}\n");
        }

        foreach (var line in lines)
        {
            text.Append(line).Append('\n');
        }

        text.Append('\n');
    }

    private sealed record Pipe(string From, string To, double LengthM, int DiameterMm, int Roughness);
}
