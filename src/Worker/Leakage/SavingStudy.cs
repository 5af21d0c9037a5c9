using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>Gathers a town's pressures, hydrants and leaks by area, and works out each area's row.</summary>
/// <param name="Areas">Null where there is no map, and the areas are only the names in the file of leakage.</param>
internal sealed record SavingStudy(Town Town, IAreas? Areas, double TargetM, double Exponent)
{
    /// <summary>The only kind of pressure to use; null for the best that each area has.</summary>
    public PressureOrigin? Only { get; init; }

    /// <summary>For every area with mains, hydrants, a logger or leakage, the greatest saving first.</summary>
    public List<AreaSaving> Run(LeakageFile file)
    {
        var leaks = ByArea(file);
        var logged = ByArea(Town.Logged, logger => logger.Position);
        var modelled = ByArea(Town.Modelled, junction => junction.Position);
        var hydrants = ByArea(Town.Hydrants, hydrant => hydrant.Position);

        AreaSaving Row(string area)
        {
            (PressureOrigin? Origin, double? MeanM)[] means =
            [
                (PressureOrigin.Stated, leaks[area].Average(leak => leak.PressureM)),
                (PressureOrigin.Logged, logged[area].Average(double? (logger) => logger.PressureM)),
                (PressureOrigin.Modelled, modelled[area].Average(double? (junction) => junction.PressureM)),
            ];
            var (origin, meanM) = Array.Find(means, mean => mean.MeanM > 0 && (Only is null || mean.Origin == Only));
            var isKnown = leaks[area].Any(leak => leak.M3d is not null);
            var row = new AreaSaving(area)
            {
                PressureM = meanM,
                PressureFrom = origin,
                LeakageM3d = isKnown ? leaks[area].Sum(leak => leak.M3d) : null,
            };
            return row.At(TargetM, Exponent, [.. hydrants[area]]);
        }

        var rows = NamesOf(leaks).Union(NamesOf(logged)).Union(NamesOf(modelled)).Union(NamesOf(hydrants)).Select(Row);
        return [.. rows.OrderByDescending(row => row.SavingM3d).ThenBy(row => row.Area, StringComparer.Ordinal)];
    }

    private static IEnumerable<string> NamesOf<T>(ILookup<string, T> byArea) => byArea.Select(area => area.Key);

    private ILookup<string, T> ByArea<T>(IEnumerable<T> things, Func<T, MapPoint> positionOf) =>
        things
            .Select(thing => (Area: Areas?.NameAt(positionOf(thing)), Thing: thing))
            .Where(one => one.Area is not null)
            .ToLookup(one => one.Area!, one => one.Thing);

    /// <summary>A name that the map lacks keeps its row, so that no leakage vanishes from the table.</summary>
    private ILookup<string, KnownLeakage> ByArea(LeakageFile file)
    {
        string? OnMap(KnownLeakage leak)
        {
            var named = leak.Area.Length == 0 ? null : Areas?.Find(leak.Area);
            return named ?? (leak.Position is { } position ? Areas?.NameAt(position) : null);
        }

        var placed = file.Rows.Select(leak => (Area: OnMap(leak), Leak: leak)).ToList();
        var strays = placed.Where(one => one.Area is null).Select(one => one.Leak).ToList();
        if (Areas is not null && strays.Count == placed.Count)
        {
            var example = strays[0].Area.Length > 0 ? $", such as {Words.Quote(strays[0].Area)}," : "";
            throw new UserException(
                $"{file.Remarks.Path}: none of its rows{example} names an area of the map or lies in one"
            );
        }

        foreach (var stray in strays)
        {
            if (stray.Area.Length == 0)
            {
                file.Remarks.Problem(stray.Line, "the row is in no area, and is left out");
            }
            else if (Areas is not null)
            {
                file.Remarks.Problem(stray.Line, $"the map has no area {Words.Quote(stray.Area)}");
            }
        }

        return placed
            .Where(one => one.Area is not null || one.Leak.Area.Length > 0)
            .ToLookup(one => one.Area ?? one.Leak.Area, one => one.Leak);
    }
}
