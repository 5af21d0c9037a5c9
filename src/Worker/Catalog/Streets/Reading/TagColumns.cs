using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>
/// OpenStreetMap's tags in a table: each in a column of its own, or the rarer ones together in the column that QGIS and
/// GDAL call other_tags.
/// </summary>
internal sealed partial class TagColumns
{
    private readonly Table _table;
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly int? _otherTags;

    public TagColumns(Table table)
    {
        _table = table;
        foreach (var (column, name) in table.Header.Cells.Index())
        {
            _columns.TryAdd(name, column);
        }

        _otherTags = _columns.TryGetValue("other_tags", out var otherTags) ? otherTags : null;
    }

    /// <summary>False for a department's column that is called 'highway' and holds route numbers.</summary>
    public bool AreUsed => _table.IsOpenStreetMap || _table.Rows.Any(row => OsmWays.TraitsOf(Of(row)) is not null);

    /// <summary>Tags alone do not show it, since anybody may use them.</summary>
    public bool AreFromOpenStreetMap
    {
        get
        {
            var hasTypedIds = _columns.TryGetValue("@id", out var id) && _table.Rows.Any(row => IsWayId(row[id]));
            var hasFreeTags = _columns.ContainsKey("highway") && _columns.Keys.Any(FreeTag().IsMatch);
            return _table.IsOpenStreetMap || hasTypedIds || hasFreeTags || _columns.Keys.Any(OsmId().IsMatch);
        }
    }

    public Tags Of(Row row) => key => ValueOf(row, key);

    private static bool IsWayId(string id) => id.StartsWith("way/", StringComparison.Ordinal);

    private string ValueOf(Row row, string key)
    {
        var value = _columns.TryGetValue(key, out var column) ? row[column] : "";
        if (value is "" && row[_otherTags] is not "")
        {
            var pair = Pair().Matches(row[_otherTags]).FirstOrDefault(pair => pair.Groups["key"].Value == key);
            value = pair?.Groups["value"].Value ?? "";
        }

        // Programs write True for yes, and some word or other for a tag that is not there.
        return key is "name" or "ref"
            ? value
            : value.ToLowerInvariant() switch
            {
                "true" => "yes",
                "false" => "no",
                "0" when key is "bridge" or "tunnel" => "no",
                "null" or "none" or "nan" => "",
                var other => other,
            };
    }

    [GeneratedRegex(
        """
            "(?<key>[^"]*)"=>"(?<value>[^"]*)"
            """
    )]
    private static partial Regex Pair();

    [GeneratedRegex("^osm_?(way_?)?id$", RegexOptions.IgnoreCase)]
    private static partial Regex OsmId();

    [GeneratedRegex("^(wikidata|maxspeed|smoothness|(name|source|tiger|cycleway|sidewalk):.+)$")]
    private static partial Regex FreeTag();
}
