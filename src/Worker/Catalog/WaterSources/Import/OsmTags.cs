using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// OpenStreetMap's tags, in whatever format they come. There an element is a water source only if a tag says so, and
/// one that is gone or still to come has that tag under a prefix, as in disused:emergency=fire_hydrant.
/// </summary>
internal static partial class OsmTags
{
    private const string StageColumn = "lifecycle";

    public static bool MaybeSource(string key, string value) =>
        (SourceKey().IsMatch(key) && IsSource(value)) || key.StartsWith("fire_hydrant:", StringComparison.Ordinal);

    /// <summary>
    /// The table without the elements that are no sources, and with each prefixed tag told as a kind and a status. Any
    /// other table stays as it is.
    /// </summary>
    public static Table Resolve(Table table)
    {
        var header = table.Header.Cells;
        var keys = Enumerable.Range(0, header.Length).Where(column => SourceKey().IsMatch(header[column])).ToList();
        var hasOsmIds = header.Any(name => ColumnNames.KeyOf(name) is "@id" or "osmid");
        var hasPrefixes = keys.Exists(column => StageOf(header[column]).Length > 0);
        var hasSources = table.Rows.Any(row => keys.Exists(column => IsSource(row[column])));
        if (!hasSources || !(hasOsmIds || hasPrefixes))
        {
            return table;
        }

        bool IsWanted(Row row)
        {
            var hasDetails = header.Where((key, column) => row[column].Length > 0).Any(key => MaybeSource(key, ""));
            return keys.Exists(column => IsSource(row[column]))
                || (hasDetails && keys.TrueForAll(column => row[column].Length == 0));
        }

        var rows = table.Rows.ToLookup(IsWanted);
        var sources = (table with { Rows = [.. rows[true]] }).WithDoubt(PassedOver([.. rows[false]], keys, header));
        return hasPrefixes ? WithStages(sources, keys) : sources;
    }

    private static string? PassedOver(List<Row> rows, List<int> keys, string[] header)
    {
        string TagOf(Row row) =>
            keys.Where(column => row[column].Length > 0)
                .Select(column => Words.Quote($"{header[column]}={row[column]}"))
                .FirstOrDefault("no such tag");

        var tags = Words.Some(rows.CountBy(TagOf).Select(tag => $"{tag.Key} ({tag.Value:N0})"));
        return rows.Count == 0 ? null : $"passed over, as OpenStreetMap's tags make them no water sources: {tags}";
    }

    /// <summary>Two columns, of the kind and the stage, take the place of all the keys.</summary>
    private static Table WithStages(Table table, List<int> keys)
    {
        var header = table.Header.Cells;
        int[] kept = [.. Enumerable.Range(0, header.Length).Except(keys)];
        Row Resolved(Row row)
        {
            var tagged = keys.Where(column => IsSource(row[column])).Cast<int?>();
            var telling = tagged.MinBy(column => StageOf(table.Header[column]).Length);
            var stage = StageOf(table.Header[telling]) switch
            {
                "razed" or "was" => "removed",
                "construction" => "under construction",
                var other => other,
            };
            return row with { Cells = [.. kept.Select(column => row[column]), row[telling], stage] };
        }

        return table with
        {
            Header = table.Header with { Cells = [.. kept.Select(column => header[column]), "emergency", StageColumn] },
            Rows = [.. table.Rows.Select(Resolved)],
        };
    }

    private static bool IsSource(string value) =>
        value is "fire_hydrant" or "water_tank" or "fire_water_pond" or "suction_point";

    private static string StageOf(string key) => SourceKey().Match(key).Groups["stage"].Value;

    /// <summary>GIS programs write the colon as an underscore.</summary>
    [GeneratedRegex(
        "^((?<stage>disused|abandoned|removed|demolished|destroyed|razed|was|proposed|planned|construction)[:_])?"
            + "(emergency|amenity)$"
    )]
    private static partial Regex SourceKey();
}
