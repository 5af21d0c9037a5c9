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
        var pipes = network.Links.OfType<Pipe>().ToList();
        string[] counts =
        [
            Words.Count(network.Nodes.OfType<Junction>().Count(), "junction"),
            $"{Words.Count(pipes.Count, "pipe")} ({pipes.Sum(pipe => pipe.LengthM) / 1000:N1} km)",
            Words.Count(network.Nodes.OfType<Reservoir>().Count(), "reservoir"),
            Words.Count(network.Nodes.OfType<Tank>().Count(), "tank"),
        ];
        yield return string.Join(", ", counts);

        var points = map.Located;
        var middle = points.Middle();
        var west = middle with { X = points.Min(point => point.X) };
        var east = middle with { X = points.Max(point => point.X) };
        var south = middle with { Y = points.Min(point => point.Y) };
        var north = middle with { Y = points.Max(point => point.Y) };
        yield return $"{crs} puts it around {middle.DescribeWithMap()}, "
            + $"{west.MetresTo(east) / 1000:N1} by {south.MetresTo(north) / 1000:N1} km";
    }

    /// <summary>Which of the model's days a plan will use, where it has several.</summary>
    public static IEnumerable<string> Days(Network network, DayOfWeek? startsOn)
    {
        if (network.Timing.DurationS <= Timing.DayS)
        {
            yield break;
        }

        var runs = $"it runs for {TimeOption.Format(network.Timing.DurationS)}";
        yield return startsOn is null
            ? $"{runs}, and plans use its heaviest day. For the right weekday, name its first with --starts-on"
            : $"{runs}, starting on a {startsOn}";
    }

    public static IEnumerable<string> Warnings(DayRun day, NetworkMap map)
    {
        var network = day.Model.Network;
        if (network.Timing.WholeDays == 0)
        {
            yield return $"the model runs for {TimeOption.Format(network.Timing.DurationS)}, less than a day, so every "
                + "plan will use its state at 0:00. If its patterns cover a day, import it with --duration 24";
        }

        var unsettled = day.Hours.Where(hour => !hour.Converged).Select(hour => TimeOption.Format(hour.TimeS)).ToList();
        if (unsettled.Count > 0)
        {
            yield return $"the model does not balance at {Words.Some(unsettled)}, "
                + "so plans for those hours may be unverified";
        }

        foreach (var (what, ids) in Findings(PressuresOf(day, map)).Where(finding => finding.Ids.Any()))
        {
            yield return $"{Words.Count(ids.Count(), "junction")} {what}: {Words.Some(ids)}";
        }
    }

    private static List<Pressures> PressuresOf(DayRun day, NetworkMap map)
    {
        var hours = day.Hours.Where(hour => hour.Converged).ToList();
        return day
            .Model.Network.Nodes.Index()
            .Where(node => node.Item is Junction)
            .Select(node => new Pressures(
                node.Item.Id,
                map.Nodes[node.Index] is not null,
                hours.Count(hour => hour.PressureM(node.Index) is null),
                hours.Min(hour => hour.PressureM(node.Index)),
                hours.Max(hour => hour.PressureM(node.Index))
            ))
            .ToList();
    }

    private static (string What, IEnumerable<string> Ids)[] Findings(List<Pressures> junctions)
    {
        IEnumerable<string> Ids(Func<Pressures, bool> which) => junctions.Where(which).Select(node => node.Id);

        IEnumerable<string> LowestFirst(Func<Pressures, bool> which) =>
            junctions.Where(which).OrderBy(node => node.LowestM).Select(node => $"{node.Id} ({node.LowestM:0.0} m)");

        var tooHigh = junctions
            .Where(node => node.HighestM > HighestNormalM)
            .OrderByDescending(node => node.HighestM)
            .Select(node => $"{node.Id} ({node.HighestM:0.0} m)");
        var tooLow = LowestFirst(node => node.LowestM is >= 0 and < LowestNormalM);
        return
        [
            ("with no usable coordinates, whose pipes no hydrant can tap by position", Ids(node => !node.Located)),
            ("with no supply", Ids(node => node.HoursCutOff > 0 && node.LowestM is null)),
            ("with no supply for part of the day", Ids(node => node.HoursCutOff > 0 && node.LowestM is not null)),
            ("below zero pressure before any fire", LowestFirst(node => node.LowestM < 0)),
            ($"between zero and {LowestNormalM} m before any fire", tooLow),
            ($"above {HighestNormalM} m", tooHigh),
        ];
    }

    private sealed record Pressures(string Id, bool Located, int HoursCutOff, double? LowestM, double? HighestM);
}
