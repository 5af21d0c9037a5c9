using System.Globalization;
using System.Text;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;

namespace HydrantDispatch.Samples.Evidence;

/// <summary>Made-up flow tests: what a crew would write down in the <see cref="HiddenTown"/>.</summary>
public static class FlowTests
{
    private const double ShareTested = 0.15;
    private const int TestsInDay = 7;
    private const double LeastResidualM = 14;
    private const double BarrelLossM = 1.5;
    private const double MetresPerMegapascal = 101.972;

    /// <summary>This one has its flow written down in US gallons.</summary>
    private const int BlunderedTest = 40;

    private static readonly int[] FlowsLpm = [2000, 1500, 1000, 700, 400];
    private static readonly DateTime FirstTest = new(2025, 10, 6, 9, 30, 0);

    /// <summary>The same town and seed give the same text.</summary>
    public static string Csv(Town town, int seed)
    {
        var random = new Random(seed);
        var hidden = HiddenTown.Behind(town.Inp, random);
        var hydrants = town
            .HydrantCsv.Split('\n')
            .Select(line => line.Split(','))
            .Where(row => row is [_, "hydrant", ..]);
        var mains = MainsOf(hidden);
        HydrantTap[] taps = [.. hydrants.Where(_ => random.Happens(ShareTested)).Select(row => TapOf(row, mains))];
        var tapped = new TappedNetwork(hidden, taps);
        var solver = new WhatIfSolver(new HydraulicModel(tapped.Network));
        var states = new Dictionary<int, HydraulicState>();

        var csv = new StringBuilder("hydrant,tested_at,static_mpa,residual_mpa,flow_lpm\n");
        foreach (var (number, tap) in taps.Index())
        {
            var at = FirstTest.AddDays(number / TestsInDay).AddHours(number % TestsInDay);
            if (!states.TryGetValue(at.Hour, out var still))
            {
                states[at.Hour] = still = solver.Model.StateAt((long)at.TimeOfDay.TotalSeconds);
            }

            var node = tapped.NodeOfHydrant[tap.Id];
            double ResidualAt(int flowLpm)
            {
                var atMainM = solver.Settle(still, [new Draw(node, flowLpm)]).PressureM(node)!.Value;
                return atMainM - (BarrelLossM * Math.Pow(flowLpm / 1000.0, 2));
            }

            var drawnLpm = FlowsLpm.FirstOrDefault(flow => ResidualAt(flow) > LeastResidualM, FlowsLpm[^1]);
            var readLpm = drawnLpm * random.Between(0.94, 1.06) / (number == BlunderedTest ? 3.785 : 1);
            var (staticMpa, residualMpa) = (Gauge(still.PressureM(node)!.Value), Gauge(ResidualAt(drawnLpm)));
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{tap.Id},{at:yyyy-MM-dd HH:mm},{staticMpa:F3},{residualMpa:F3},{10 * Math.Round(readLpm / 10)}\n"
            );
        }

        return csv.ToString();

        // A dial that is read to the nearest 0.005 MPa.
        double Gauge(double metres) =>
            Math.Round(200 * (metres + random.Between(-0.5, 0.5)) / MetresPerMegapascal) / 200;
    }

    /// <summary>In degrees, with longitudes shrunk so that distances are true.</summary>
    private static Coordinate Flat(double lat, double lon) => new(lon * Math.Cos(double.DegreesToRadians(35.1)), lat);

    private static List<(string Id, LineString Path)> MainsOf(Network network)
    {
        static Coordinate OnEarth(MapPoint grid)
        {
            var (lat, lon) = PlaneZone.ToDegrees(new Spot(grid.X, grid.Y) - PlaneZone.ToGrid(default));
            return Flat(lat, lon);
        }

        LineString PathOf(Pipe pipe)
        {
            var (start, end) = (network.Nodes[pipe.From].Position!.Value, network.Nodes[pipe.To].Position!.Value);
            return new LineString([OnEarth(start), .. pipe.Vertices.Select(OnEarth), OnEarth(end)]);
        }

        return [.. network.Links.OfType<Pipe>().Select(pipe => (pipe.Id, PathOf(pipe)))];
    }

    private static HydrantTap TapOf(string[] row, List<(string Id, LineString Path)> mains)
    {
        var culture = CultureInfo.InvariantCulture;
        var place = new Point(Flat(double.Parse(row[2], culture), double.Parse(row[3], culture)));
        var (pipe, path) = mains.MinBy(main => main.Path.Distance(place));
        return new HydrantTap(row[0], null, pipe, new LengthIndexedLine(path).Project(place.Coordinate) / path.Length);
    }
}
