using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// GeoJSON, whole or a feature to a line, and the like-shaped JSON of Overpass and ArcGIS. Properties become columns.
/// </summary>
internal sealed partial class GeoJsonFile(byte[] bytes, string place, Limits limits, OsmInterest? osmInterest)
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        MaxDepth = Limits.MostNesting,
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly PropertyTable _features = new(limits);
    private readonly OsmElements _elements = new(limits, osmInterest);
    private (int Line, int Offset) _at = (1, 0);
    private Crs? _crs;

    /// <summary>A title such as "[Hydrants]" is not.</summary>
    public static bool IsJson(string text) => Opening().IsMatch(text);

    public static Table Read(TextFile file, string place, Limits limits, OsmInterest? osmInterest)
    {
        // Python writes NaN for a missing number, and a sequence of features may put a record separator before each.
        var text = file.Text.Contains("NaN", StringComparison.Ordinal)
            ? StringOrNaN().Replace(file.Text, match => match.ValueSpan is "NaN" ? "null" : match.Value)
            : file.Text;
        var geoJson = new GeoJsonFile(Encoding.UTF8.GetBytes(text.Replace('\x1e', ' ')), place, limits, osmInterest);
        geoJson.ReadValues();
        geoJson._elements.AddTo(geoJson._features);
        var table = geoJson._features.ToTable($"GeoJSON, {file.Encoding.WebName}") with
        {
            Crs = geoJson._crs,
            IsOpenStreetMap = !geoJson._elements.IsEmpty,
        };
        return table.WithDoubt(WhyCutShort(text, table.Rows.Count));
    }

    /// <summary>
    /// ArcGIS, Overpass and WFS servers stop at a limit of their own, and each says so in its own way.
    /// </summary>
    private static string? WhyCutShort(string text, int rows)
    {
        var sign = CutShort().Match(text);
        var isWhole = long.TryParse(sign.Groups["total"].ValueSpan, out var total) && total <= rows;
        var words = sign.Value.Replace("\"", "", StringComparison.Ordinal);
        return sign.Success && !isWhole
            ? $"the server cut the list short after {Words.Count(rows, "feature")} ({words}). "
                + "Download it whole, or in parts that each become a list"
            : null;
    }

    private void ReadValues()
    {
        var reader = new Utf8JsonReader(bytes, Lenient);
        try
        {
            while (reader.Read())
            {
                var whole = reader;
                if (!ReadCollection(ref reader, Add))
                {
                    ReadFeature(ref whole, AddFeatureOrLists);
                }
            }
        }
        catch (JsonException error)
        {
            var cause = error.Message.Contains("configured depth", StringComparison.Ordinal)
                ? $"is nested deeper than the limit of {Limits.MostNesting} levels"
                : $"is not valid JSON: {error.Message.Split(" LineNumber:")[0]}";
            throw new UserException($"{place}: line {error.LineNumber + 1} {cause}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new UserException($"{place}: line {_at.Line}: {error.Message}", error);
        }
    }

    /// <summary>
    /// Takes features one at a time, since a whole document costs many times its size. False where the value holds no
    /// array of them.
    /// </summary>
    private bool ReadCollection(ref Utf8JsonReader reader, Action<JsonElement> add)
    {
        var found = reader.TokenType == JsonTokenType.StartArray;
        while (found && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            ReadFeature(ref reader, add);
        }

        var isObject = reader.TokenType == JsonTokenType.StartObject;
        while (isObject && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!.ToUpperInvariant();
            reader.Read();
            if (name is "FEATURES" or "ELEMENTS" && reader.TokenType == JsonTokenType.StartArray)
            {
                found = ReadCollection(ref reader, name == "ELEMENTS" ? AddElement : Add);
            }
            else if (name is "CRS" or "SPATIALREFERENCE")
            {
                using var declared = Parse(ref reader);
                _crs = CrsOf(declared.RootElement);
            }
            else
            {
                reader.Skip();
            }
        }

        return found;
    }

    private void ReadFeature(ref Utf8JsonReader reader, Action<JsonElement> add)
    {
        var offset = (int)reader.TokenStartIndex;
        var linesPassed = bytes.AsSpan(_at.Offset..offset).Count((byte)'\n');
        _at = (_at.Line + linesPassed, offset);
        using var feature = Parse(ref reader);
        add(feature.RootElement);
    }

    private JsonDocument Parse(ref Utf8JsonReader reader)
    {
        var ahead = reader;
        ahead.Skip();
        if (ahead.BytesConsumed - reader.TokenStartIndex > Limits.MostFeatureBytes)
        {
            throw new UserException(
                $"{place}: line {_at.Line}: a feature is larger than the limit of {Limits.MostFeatureBytes >> 20} MiB"
            );
        }

        return JsonDocument.ParseValue(ref reader);
    }

    private static Crs? CrsOf(JsonElement declared)
    {
        var properties = declared.Member("properties");
        var inGeoJson = properties?.Member("name") ?? properties?.Member("code");
        var inArcGis = declared.Member("latestWkid") ?? declared.Member("wkid");
        var name = (inGeoJson ?? inArcGis)?.ToString();
        return name is null ? null : Crs.Parse(name) ?? Crs.Unknown(name);
    }

    /// <summary>A program's own export wraps its rows, as in {"hydrants": [...], "tanks": [...]}.</summary>
    private void AddFeatureOrLists(JsonElement value)
    {
        var lists = JsonFeature.ListsIn(value);
        if (lists.Count == 0)
        {
            Add(value);
        }

        foreach (var list in lists)
        {
            (string, string)[] folder = lists.Count > 1 ? [(Table.FolderColumn, list.Name)] : [];
            foreach (var feature in list.Value.EnumerateArray())
            {
                var line = _features.RowCount + 1;
                _features.Add(line, [.. folder, .. JsonFeature.PropertiesOf(feature)], JsonFeature.ShapeOf(feature));
            }
        }
    }

    private void Add(JsonElement feature) =>
        _features.Add(_at.Line, JsonFeature.PropertiesOf(feature), JsonFeature.ShapeOf(feature));

    private void AddElement(JsonElement feature)
    {
        if (JsonFeature.AsOsmElement(feature, _at.Line) is { } element)
        {
            _elements.Add(element, isWanted: osmInterest is not { IsInLines: true } || osmInterest.Wants(element));
        }
        else
        {
            Add(feature);
        }
    }

    [GeneratedRegex(
        """(exceededTransferLimit"\s*:\s*true|remark"\s*:\s*"runtime error[^"]{0,60}"""
            + """|(numberMatched|totalFeatures)"\s*:\s*(?<total>[0-9]{1,15}))"""
    )]
    private static partial Regex CutShort();

    [GeneratedRegex(@"^(?>\s|\x1e|//.*|/\*(?s:.*?)\*/)*(\{|\[\s*[\[\]{])")]
    private static partial Regex Opening();

    [GeneratedRegex("""("(?>[^"\\]+|\\.)*"?)|NaN""", RegexOptions.ExplicitCapture)]
    private static partial Regex StringOrNaN();
}
