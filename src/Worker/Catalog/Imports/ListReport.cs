using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>What an import of a list found and did.</summary>
internal sealed record ListReport(SourceList List, bool DryRun)
{
    /// <summary>Null in a dry run with no database.</summary>
    public ListChange? Change { get; init; }

    /// <summary>Null where there is no network to tap yet.</summary>
    public IReadOnlyList<DoubtfulTap>? Taps { get; init; }

    /// <summary>Why a dry run would be refused in earnest.</summary>
    public IReadOnlyList<string> Objections { get; init; } = [];

    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>The outages and crews that follow their sources to other ids.</summary>
    public IReadOnlyList<string> Carried { get; init; } = [];

    private IEnumerable<DoubtfulTap> OutOfReach => Untapped.Where(tap => !tap.Mismatched);

    private IEnumerable<DoubtfulTap> Untapped => Taps?.Where(tap => !tap.Tapped) ?? [];

    private IEnumerable<(string Id, ListedSource Row)> Sources =>
        Change?.Sources.Select(source => (source.Id, source.Now)) ?? List.Sources.Select(source => (source.Id, source));

    private int Hydrants => List.Sources.Count(source => source.Kind == SourceKind.Hydrant);

    public void Print()
    {
        var kinds = List
            .Sources.CountBy(source => source.Kind)
            .OrderBy(kind => kind.Key)
            .Select(kind =>
                Words.Count(kind.Value, kind.Key == SourceKind.OpenWater ? "open-water source" : kind.Key.Name())
            )
            .DefaultIfEmpty("no sources");
        var unusable = List.Sources.Count(source => !source.InService);
        var outcome = DryRun ? "Dry run, nothing stored" : "Stored";
        var outOfService = unusable > 0 ? $"; {unusable:N0} of them out of service" : "";
        Output.Line($"{outcome}: {string.Join(", ", kinds)}{outOfService}.");
        foreach (var line in List.Notes.Concat(Changes()).Concat(Carried).Concat(Tapping()).Concat(Unused()))
        {
            Output.Line($"  {line}");
        }

        Problem.Warn(List.Path, Problems());
        Warn();
    }

    public void PrintJson()
    {
        Output.Json(
            new
            {
                Sources = Sources.Select(source => new
                {
                    source.Id,
                    source.Row.Kind,
                    Lat = source.Row.Position.Y,
                    Lon = source.Row.Position.X,
                    source.Row.Line,
                    Node = source.Row.Junction,
                    source.Row.InService,
                    source.Row.DiameterMm,
                    source.Row.VolumeM3,
                    source.Row.ElevationM,
                    source.Row.MeasuredFlowLpm,
                    source.Row.Address,
                }),
                Problems = Problems(),
                List.Notes,
                UnusedColumns = List.Unused,
                Warnings = Warnings(),
                Carried,
                Change = Change is null
                    ? null
                    : new
                    {
                        Change.List,
                        Change.Added,
                        Change.Changed,
                        Change.Removed,
                    },
                Untapped = Taps is null
                    ? null
                    : Untapped.Select(tap => new
                    {
                        tap.Id,
                        NearestPipeM = tap.DistanceM is { } metres ? Math.Round(metres, 1) : default(double?),
                    }),
            }
        );
        Warn();
    }

    private void Warn()
    {
        foreach (var warning in Warnings())
        {
            Output.Note($"warning: {warning}");
        }
    }

    private List<string> Warnings()
    {
        List<string> warnings =
        [
            .. Objections.Select(objection => $"an import would be refused: {objection}"),
            .. List.Warnings,
            .. Remarks,
        ];
        if (OutOfReach.Count() * 2 > Hydrants)
        {
            warnings.Add(
                "most hydrants tap no pipe. Unless the model covers only part of their area, the two have different "
                    + "datums: the old Tokyo datum, EPSG:4301, is 450 m from WGS 84"
            );
        }

        return warnings;
    }

    private List<Problem> Problems()
    {
        static string Describe(DoubtfulTap tap)
        {
            var junction = Words.Quote(tap.NamedJunction!);
            var instead = tap.Tapped ? "the nearest pipe" : "nothing";
            return tap.AtJunction
                ? $"taps the junction that it names, {junction}, which is {tap.DistanceM:N0} m away"
                : $"names the junction {junction}, which no model there has, so it taps {instead}";
        }

        var misnamed = (Taps ?? []).Where(tap => tap.NamedJunction is not null).ToDictionary(tap => tap.Id);
        var ofTaps = Sources
            .Where(source => misnamed.ContainsKey(source.Id))
            .Select(source => new Problem(source.Row.Line, $"{Words.Quote(source.Id)} {Describe(misnamed[source.Id])}")
            {
                Cause = misnamed[source.Id].AtJunction ? "far junction" : "unknown junction",
            });
        return Problem.Gathered(List.Problems.Concat(ofTaps));
    }

    private IEnumerable<string> Unused()
    {
        static string Name(UnusedColumn column) =>
            Words.Quote(column.Column) + (column.Layer is null ? "" : $" of {Words.Quote(column.Layer)}");

        var columns = List.Unused.ToLookup(column => column.Values.Count > 1);
        foreach (var column in columns[true])
        {
            yield return $"not used: {Name(column)}, with {CountedValue.Describe(column.Values, most: 8)}";
        }

        var constant = columns[false].Select(column => $"{Name(column)} is {Words.Quote(column.Values[0].Value)}");
        if (columns.Contains(false))
        {
            yield return $"not used, and the same in every row: {string.Join(", ", constant)}";
        }
    }

    private IEnumerable<string> Changes()
    {
        if (Change is null)
        {
            yield break;
        }

        static string Counted(List<string> ids, string what) =>
            ids.Count > 0 ? $"{ids.Count:N0} {what} ({Words.Some(ids, most: 3)})" : $"0 {what}";

        yield return $"list '{Change.List}': {Counted([.. Change.Added], "added")}, "
            + $"{Counted([.. Change.Changed], "changed")}, {Counted([.. Change.Removed], "removed")}";

        var prefixed = Change.Sources.Where(source => source.Before is null && source.Id != source.Now.Id).ToList();
        if (prefixed.Count > 0)
        {
            yield return $"another list has some of the same ids, so {prefixed.Count:N0} are stored with this list's "
                + $"name, as in {Words.Quote(prefixed[0].Id)}. Messages must use that form";
        }

        var kept = Change
            .Sources.Where(source => source.Before is not null && !StableIds.HasDigest(source.Now.Id))
            .Where(source =>
                source.Id != source.Now.Id && !source.Id.EndsWith($":{source.Now.Id}", StringComparison.Ordinal)
            )
            .ToList();
        if (kept.Count > 0)
        {
            yield return $"stored ids are kept for {Words.Count(kept.Count, "source")} that the file would name otherwise, "
                + $"as {Words.Quote(kept[0].Id)} for {Words.Quote(kept[0].Now.Id)}. --new-ids takes the file's";
        }
    }

    private IEnumerable<string> Tapping()
    {
        if (Change is null || Hydrants == 0)
        {
            yield break;
        }

        if (Taps is null)
        {
            var network = Change.Network is null ? "network" : $"network '{Change.Network}'";
            yield return $"there is no {network} yet: the hydrants will tap it when it is imported, "
                + "and are unverified until then";
            yield break;
        }

        var tapped = Hydrants - Untapped.Count();
        yield return $"{tapped:N0} of {Words.Count(Hydrants, "hydrant")} tap a modelled pipe or junction";

        var outOfReach = OutOfReach
            .Select(tap => tap.DistanceM is null ? tap.Id : $"{tap.Id} ({tap.DistanceM:N0} m from the nearest)")
            .ToList();
        if (outOfReach.Count > 0)
        {
            yield return $"{outOfReach.Count:N0} with no pipe within {TapFinder.ReachM} m will be offered last, "
                + $"as unverified: {Words.Some(outOfReach)}";
        }
    }
}
