using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>What a person should know of a model before trusting plans made on it.</summary>
internal static class NetworkReport
{
    /// <summary>0.15 and 0.74 MPa, the range for mains in normal use in Japan.</summary>
    private const double LowestNormalM = 15.3,
        HighestNormalM = 75.5;

    public static IEnumerable<string> Summary(Network network, NetworkMap map, Crs crs)
    {
        var (points, middle) = (map.Located, map.Located.Middle());
        var widthM = (middle with { X = points.Min(point => point.X) }).MetresTo(
            middle with
            {
                X = points.Max(point => point.X),
            }
        );
        var heightM = (middle with { Y = points.Min(point => point.Y) }).MetresTo(
            middle with
            {
                Y = points.Max(point => point.Y),
            }
        );
        yield return $"{Words.Count(network.Nodes.OfType<Junction>().Count(), "junction")}, {Words.Count(map.Pipes.Count, "pipe")} ({map.Pipes.Sum(pipe => pipe.Pipe.LengthM) / 1000:N1} km), "
            + $"{Words.Count(network.Nodes.OfType<Reservoir>().Count(), "reservoir")}, {Words.Count(network.Nodes.OfType<Tank>().Count(), "tank")}";
        yield return $"{crs} puts it around {middle.DescribeWithMap()}, {widthM / 1000:N1} by {heightM / 1000:N1} km";
    }

    public static IEnumerable<string> Warnings(DayRun day, NetworkMap map)
    {
        var network = day.Model.Network;
        if (network.Timing.DurationS < Timing.DayS)
        {
            yield return $"the model runs for {TimeOption.Format(network.Timing.DurationS)}, less than a day, so every plan will use its state at 0:00. If its patterns cover a day, import it with --duration 24";
        }

        if (
            day.Hours.Where(hour => !hour.Converged).Select(hour => TimeOption.Format(hour.TimeS)).ToList()
            is [_, ..] unsettled
        )
        {
            yield return $"the model does not balance at {Words.Some(unsettled)}, so plans for those hours may be unverified";
        }

        var hours = day.Hours.Where(hour => hour.Converged).ToList();
        var junctions = network
            .Nodes.Index()
            .Where(node => node.Item is Junction)
            .Select(node => new Pressures(
                node.Item.Id,
                map.Nodes[node.Index] is not null,
                hours.Count(hour => hour.PressureM(node.Index) is null),
                hours.Min(hour => hour.PressureM(node.Index)),
                hours.Max(hour => hour.PressureM(node.Index))
            ))
            .ToList();

        (string What, IEnumerable<string> Ids)[] findings =
        [
            (
                "with no usable coordinates, whose pipes no hydrant can tap by position",
                junctions.Where(node => !node.Located).Select(node => node.Id)
            ),
            (
                "with no supply",
                junctions.Where(node => node.HoursCutOff > 0 && node.LowestM is null).Select(node => node.Id)
            ),
            (
                "with no supply for part of the day",
                junctions.Where(node => node.HoursCutOff > 0 && node.LowestM is not null).Select(node => node.Id)
            ),
            (
                "below zero pressure before any fire",
                junctions
                    .Where(node => node.LowestM < 0)
                    .OrderBy(node => node.LowestM)
                    .Select(node => $"{node.Id} ({node.LowestM:0.0} m)")
            ),
            (
                $"between zero and {LowestNormalM} m before any fire",
                junctions
                    .Where(node => node.LowestM is >= 0 and < LowestNormalM)
                    .OrderBy(node => node.LowestM)
                    .Select(node => $"{node.Id} ({node.LowestM:0.0} m)")
            ),
            (
                $"above {HighestNormalM} m",
                junctions
                    .Where(node => node.HighestM > HighestNormalM)
                    .OrderByDescending(node => node.HighestM)
                    .Select(node => $"{node.Id} ({node.HighestM:0.0} m)")
            ),
        ];
        foreach (var (what, ids) in findings.Where(finding => finding.Ids.Any()))
        {
            yield return $"{Words.Count(ids.Count(), "junction")} {what}: {Words.Some(ids)}";
        }
    }

    private sealed record Pressures(string Id, bool Located, int HoursCutOff, double? LowestM, double? HighestM);
}
