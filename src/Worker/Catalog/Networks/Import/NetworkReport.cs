using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>What a person should know of a model before trusting plans made on it.</summary>
internal static class NetworkReport
{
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

        var branches = Branch.AllOf(network).Count;
        if (branches > 0)
        {
            yield return $"{Words.Count(branches, "short dead end")}, where a hydrant is checked at the main";
        }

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

    public static IEnumerable<string> Warnings(DayRun day)
    {
        var network = day.Model.Network;
        if (network.Timing.WholeDays == 0)
        {
            yield return $"the model runs for {TimeOption.Format(network.Timing.DurationS)}, less than a day, so every "
                + "plan will use its state at 0:00. If its patterns cover a day, import it with --duration 24";
        }

        var unusable = day.Hours.Where(hour => !hour.Converged);
        foreach (var hours in unusable.GroupBy(hour => hour.IsBalanced, hour => TimeOption.Format(hour.TimeS)))
        {
            var fails = hours.Key ? "gives most junctions an impossible pressure" : "does not balance";
            yield return $"the model {fails} at {Words.Some(hours)}, so plans for those hours may be unverified";
        }
    }
}
