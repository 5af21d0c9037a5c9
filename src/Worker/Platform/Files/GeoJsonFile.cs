using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// GeoJSON, whole or a feature to a line, and the like-shaped JSON of Overpass and ArcGIS. Properties become columns.
/// </summary>
internal sealed partial class GeoJsonFile(byte[] bytes, string place, Limits limits)
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        MaxDepth = Limits.MostNesting,
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly List<Row> _rows = [];
    private (int Line, int Offset) _at = (1, 0);
    private Crs? _crs;

    /// <summary>A title such as "[Hydrants]" is not.</summary>
    public static bool IsJson(string text) => Opening().IsMatch(text);

    public static Table Read(TextFile file, string place, Limits limits)
    {
        // Python writes NaN for a missing number, and a sequence of features may put a record separator before each.
        var text = file.Text.Contains("NaN", StringComparison.Ordinal)
            ? StringOrNaN().Replace(file.Text, match => match.ValueSpan is "NaN" ? "null" : match.Value)
            : file.Text;
        var geoJson = new GeoJsonFile(Encoding.UTF8.GetBytes(text.Replace('\x1e', ' ')), place, limits);
        geoJson.ReadValues();
        return geoJson.ToTable($"GeoJSON, {file.Encoding.WebName}");
    }

    private void ReadValues()
    {
        var reader = new Utf8JsonReader(bytes, Lenient);
        try
        {
            while (reader.Read())
            {
                var whole = reader;
                if (!ReadCollection(ref reader))
                {
                    ReadFeature(ref whole);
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

    private Table ToTable(string format)
    {
        var table = new Table(format, new Row(0, [.. _columns.Keys]), _rows) { Crs = _crs };
        var isOneLine = _rows is [var first, .., var last] && first.Line == last.Line;
        if (!isOneLine)
        {
            return table;
        }

        // In a file of one long line, a feature is found by its number.
        var numbered = _rows.Select((row, index) => row with { Line = index + 1 });
        return table with { Format = $"{format}, with features counted as lines", Rows = [.. numbered] };
    }

    /// <summary>
    /// Takes features one at a time, since a whole document costs many times its size. False where the value holds no
    /// array of them.
    /// </summary>
    private bool ReadCollection(ref Utf8JsonReader reader)
    {
        var found = reader.TokenType == JsonTokenType.StartArray;
        while (found && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            ReadFeature(ref reader);
        }

        var isObject = reader.TokenType == JsonTokenType.StartObject;
        while (isObject && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!.ToUpperInvariant();
            reader.Read();
            if (name is "FEATURES" or "ELEMENTS" && reader.TokenType == JsonTokenType.StartArray)
            {
                found = ReadCollection(ref reader);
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

    private void ReadFeature(ref Utf8JsonReader reader)
    {
        var offset = (int)reader.TokenStartIndex;
        var linesPassed = bytes.AsSpan(_at.Offset..offset).Count((byte)'\n');
        _at = (_at.Line + linesPassed, offset);
        using var feature = Parse(ref reader);
        Add(_at.Line, feature.RootElement);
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

    private static IEnumerable<JsonProperty> PlainMembers(JsonElement? holder)
    {
        if (holder is not { ValueKind: JsonValueKind.Object } members)
        {
            return [];
        }

        return members
            .EnumerateObject()
            .Where(member => member.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array));
    }

    private static bool IsNamed(JsonProperty member, string name) =>
        member.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private void Add(int line, JsonElement feature)
    {
        var cells = new List<string>();
        if ((feature.Member("properties") ?? feature.Member("attributes") ?? feature.Member("tags")) is { } properties)
        {
            FillFromProperties(cells, properties);
            FillFromProperties(cells, properties.Member("tags"));
            FillFromFeature(cells, feature);
        }
        else
        {
            FillFromProperties(cells, feature);
        }

        limits.Count(_columns.Count);
        var geometry = feature.Member("geometry") ?? feature.Member("center") ?? feature;
        _rows.Add(new Row(line, [.. cells]) { Shape = GeoJsonShape.Read(geometry) });
    }

    private void FillFromProperties(List<string> cells, JsonElement? properties)
    {
        foreach (var member in PlainMembers(properties))
        {
            var belongsToFormat = IsNamed(member, "type") && member.Value.ToString() is "Feature" or "node";
            if (!belongsToFormat)
            {
                Fill(cells, member.Name, member.Value);
            }
        }
    }

    /// <summary>The feature's own members fill only gaps, and its id is kept apart: it is often just a count.</summary>
    private void FillFromFeature(List<string> cells, JsonElement feature)
    {
        foreach (var member in PlainMembers(feature).Where(member => !IsNamed(member, "type")))
        {
            Fill(cells, IsNamed(member, "id") ? "@id" : member.Name, member.Value);
        }
    }

    private void Fill(List<string> cells, string name, JsonElement value)
    {
        if (_columns.TryAdd(name, _columns.Count))
        {
            limits.Count(_columns.Count, rows: 0);
        }

        var column = _columns[name];
        cells.AddRange(Enumerable.Repeat("", Math.Max(0, column + 1 - cells.Count)));
        if (cells[column].Length == 0)
        {
            cells[column] = Row.Clean(value.ToString());
        }
    }

    [GeneratedRegex(@"^(?>\s|\x1e|//.*|/\*(?s:.*?)\*/)*(\{|\[\s*[\[\]{])")]
    private static partial Regex Opening();

    [GeneratedRegex("""("(?>[^"\\]+|\\.)*"?)|NaN""", RegexOptions.ExplicitCapture)]
    private static partial Regex StringOrNaN();
}
