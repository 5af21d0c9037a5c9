using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// Crews do not open at the same instant. Mostly that does no harm, as fewer draws leave more pressure. But where the
/// draws together start a booster, a hydrant can fail until the rest have opened.
/// </summary>
internal static class OpeningOrder
{
    /// <summary>Of a plan with more hydrants than this on one network, not every subset is tried.</summary>
    private const int MostTriedInFull = 5;

    /// <summary>Those of a plan's hydrants that fail while only some draws flow, with their lowest pressure.</summary>
    public static IEnumerable<(string Hydrant, double? PressureM)> FindDependent(PressureForecast all, FireDraw[] own)
    {
        if (!SwitchesAnything(all))
        {
            return [];
        }

        // Another incident's crews may be flowing, or may not have arrived.
        FireDraw[] others = [.. all.Draws.Except(own)];
        var subsets = SubsetsOf(own).ToList();
        var besideOthers = others.Length == 0 ? [] : subsets.ConvertAll(FireDraw[] (subset) => [.. subset, .. others]);
        FireDraw[][] stages = [.. subsets.Concat(besideOthers).Where(stage => stage.Length < all.Draws.Length)];

        var scenarios = stages.Select(stage => Array.ConvertAll(stage, draw => draw.Draw));
        var failures = new List<(string Hydrant, double? PressureM)>();
        foreach (var (stage, pressures) in stages.Zip(Trials.Run(all.Mains, scenarios, CancellationToken.None)))
        {
            foreach (var (draw, pressureM) in stage.Zip(pressures))
            {
                if (draw.IsCheckable && own.Contains(draw) && !(pressureM > draw.ThresholdM))
                {
                    failures.Add((draw.Id, pressureM));
                }
            }
        }

        return failures.OrderBy(failure => failure.PressureM).DistinctBy(failure => failure.Hydrant);
    }

    /// <summary>Whether the draws start a pump, or trip a control that watches a pressure.</summary>
    private static bool SwitchesAnything(PressureForecast forecast)
    {
        var (before, after) = (forecast.Mains.State, forecast.After);
        var equipment = before.Model.Equipment;
        var links = before.Model.Network.Links;

        var switched = equipment.PressureSwitches.Select(control => control.Action.Link);
        var pumps = equipment.Links.Select(device => device.Link).Where(link => links[link] is Pump);
        return switched.Any(link => !before.OperationOf(link).Equals(after.OperationOf(link)))
            || pumps.Any(link => before.Status(link) == LinkStatus.Closed && after.Status(link) != LinkStatus.Closed);
    }

    private static IEnumerable<FireDraw[]> SubsetsOf(FireDraw[] draws)
    {
        if (draws.Length > MostTriedInFull)
        {
            var alone = draws.Select(FireDraw[] (draw) => [draw]);
            var allBut = draws.Select(FireDraw[] (draw) => [.. draws.Where(other => other != draw)]);
            return [.. alone, .. allBut, draws];
        }

        var masks = Enumerable.Range(1, (1 << draws.Length) - 1);
        return masks.Select(FireDraw[] (mask) => [.. draws.Where((_, index) => (mask & (1 << index)) != 0)]);
    }
}
