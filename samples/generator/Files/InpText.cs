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
        Section(
            "TITLE",
            [$"A made-up town. No real network, place or person is described. Coordinates: EPSG:{PlaneZone.Epsg}."],
            (line, _) => line
        );
        Section(
            "JUNCTIONS",
            works.Junctions,
            (junction, _) =>
                string.Create(Plain, $"{ids[junction.Corner]} {junction.ElevationM:F1} {junction.DemandLps:F3}"),
            "ID Elevation Demand"
        );
        Section(
            "RESERVOIRS",
            works.Reservoirs,
            (_, n) => string.Create(Plain, $"R{n} {Waterworks.ReservoirHeadM}"),
            "ID Head"
        );
        Section(
            "TANKS",
            works.Hills,
            (hill, n) =>
                string.Create(
                    Plain,
                    $"T{n} {hill.TankFloorM} 3.5 0.5 5 {Math.Max(8, 2.2 * Math.Sqrt(hill.PumpLps)):F1} 0"
                ),
            "ID Elevation InitLevel MinLevel MaxLevel Diameter MinVol"
        );
        Section(
            "PIPES",
            Pipes(),
            (pipe, n) =>
                string.Create(
                    Plain,
                    $"P{n} {pipe.From} {pipe.To} {pipe.LengthM:F1} {pipe.DiameterMm} {pipe.Roughness}"
                ),
            "ID Node1 Node2 Length Diameter Roughness"
        );
        Section(
            "PUMPS",
            works.Hills,
            (hill, n) => $"PU{n} {ids[hill.Suction]} {ids[hill.Delivery]} HEAD C{n}",
            "ID Node1 Node2 Parameters"
        );
        Section(
            "CURVES",
            works.Hills,
            (hill, n) =>
                string.Create(Plain, $"C{n} {hill.PumpLps} {hill.TankFloorM + 12 - Waterworks.ReservoirHeadM}"),
            "ID Flow Head"
        );
        Section("CONTROLS", works.Hills, (_, n) =>
            $"LINK PU{n} OPEN IF NODE T{n} BELOW 3\nLINK PU{n} CLOSED IF NODE T{n} ABOVE 4.6"
        );
        Section("PATTERNS", Waterworks.DailyPattern.Chunk(6), (hours, _) =>
            $"day {string.Join(' ', hours.Select(factor => factor.ToString("F2", Plain)))}"
        );
        Section(
            "TIMES",
            ["Duration 24:00", "Hydraulic Timestep 1:00", "Pattern Timestep 1:00", "Start ClockTime 12 am"],
            (line, _) => line
        );
        Section("OPTIONS", ["Units LPS", "Headloss H-W", "Pattern day"], (line, _) => line);
        Section("COORDINATES", Nodes(), (node, _) => Position(node.Id, node.At), "Node Easting Northing");
        Section(
            "VERTICES",
            works.Mains.Index().Where(main => main.Item.Street.Bend is not null),
            (main, _) => Position($"P{main.Index + 1}", main.Item.Street.Bend!.Value),
            "Link Easting Northing"
        );
        return text.Append("[END]\n").ToString();
    }

    private static string Position(string id, Spot at) =>
        string.Create(Plain, $"{id} {PlaneZone.ToGrid(at).X:F1} {PlaneZone.ToGrid(at).Y:F1}");

    private IEnumerable<(string Id, Spot At)> Nodes() =>
        [
            .. works.Junctions.Select(junction => (ids[junction.Corner], junction.Corner.At)),
            .. works.Reservoirs.Select((reservoir, index) => ($"R{index + 1}", reservoir.At)),
            .. works.Hills.Select((hill, index) => ($"T{index + 1}", hill.TankAt)),
        ];

    private IEnumerable<(string From, string To, double LengthM, int DiameterMm, int Roughness)> Pipes() =>
        [
            .. works.Mains.Select(main =>
                (ids[main.Street.From], ids[main.Street.To], main.Street.LengthM, main.DiameterMm, main.Roughness)
            ),
            .. works.Reservoirs.SelectMany(
                (reservoir, index) =>
                    reservoir.Outlets.Select(outlet =>
                        ($"R{index + 1}", ids[outlet], reservoir.At.DistanceTo(outlet.At), 350, 130)
                    )
            ),
            .. works.Hills.Select(
                (hill, index) =>
                    ($"T{index + 1}", ids[hill.TankInlet], hill.TankAt.DistanceTo(hill.TankInlet.At), 200, 130)
            ),
        ];

    /// <param name="line">Makes a row's text from the row and its number, counted from 1.</param>
    private void Section<T>(string name, IEnumerable<T> rows, Func<T, int, string> line, string? columns = null)
    {
        text.Append(Plain, $"[{name}]\n").Append(columns is null ? "" : $";{columns}\n");
        foreach (var (index, row) in rows.Index())
        {
            text.Append(line(row, index + 1)).Append('\n');
        }

        text.Append('\n');
    }
}
