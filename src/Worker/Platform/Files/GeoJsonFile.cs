using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>GeoJSON, whole or a feature to a line, and the like-shaped JSON of Overpass and ArcGIS. Properties become columns.</summary>
internal sealed partial class GeoJsonFile(byte[] bytes, string place, Limits limits)
{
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
        return new GeoJsonFile(Encoding.UTF8.GetBytes(text.Replace('\x1e', ' ')), place, limits).ToTable(
            $"GeoJSON, {file.Encoding.WebName}"
        );
    }

    private Table ToTable(string format)
    {
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions
            {
                MaxDepth = Limits.MostNesting,
                AllowMultipleValues = true,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            }
        );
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

        // In a file of one long line, a feature is found by its number.
        var header = new Row(0, [.. _columns.Keys]);
        return _rows is [var first, .., var last] && first.Line == last.Line
            ? new Table(
                $"{format}, with features counted as lines",
                header,
                [.. _rows.Select((row, index) => row with { Line = index + 1 })]
            )
            {
                Crs = _crs,
            }
            : new Table(format, header, _rows) { Crs = _crs };
    }

    /// <summary>Takes features one at a time, since a whole document costs many times its size. False where the value holds no array of them.</summary>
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
        _at = (_at.Line + bytes.AsSpan(_at.Offset..offset).Count((byte)'\n'), offset);
        using var feature = Parse(ref reader);
        Add(_at.Line, feature.RootElement);
    }

    private JsonDocument Parse(ref Utf8JsonReader reader)
    {
        var ahead = reader;
        ahead.Skip();
        return ahead.BytesConsumed - reader.TokenStartIndex > Limits.MostFeatureBytes
            ? throw new UserException(
                $"{place}: line {_at.Line}: a feature is larger than the limit of {Limits.MostFeatureBytes >> 20} MiB"
            )
            : JsonDocument.ParseValue(ref reader);
    }

    private static Crs? CrsOf(JsonElement declared) =>
        (
            declared.Member("properties")?.Member("name")
            ?? declared.Member("properties")?.Member("code")
            ?? declared.Member("latestWkid")
            ?? declared.Member("wkid")
        )?.ToString()
            is { } name
            ? Crs.Parse(name) ?? Crs.Unknown(name)
            : null;

    private void Add(int line, JsonElement feature)
    {
        var cells = new List<string>();
        var properties = feature.Member("properties") ?? feature.Member("attributes") ?? feature.Member("tags");

        // The feature's own members come last and fill only gaps: its id is often just the exporter's count.
        foreach (
            var holder in new[] { properties, properties?.Member("tags"), feature }.Where(holder =>
                holder?.ValueKind == JsonValueKind.Object
            )
        )
        {
            var ofFeature = properties is not null && holder.Equals(feature);
            foreach (
                var member in holder!
                    .Value.EnumerateObject()
                    .Where(member => member.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array))
            )
            {
                var name =
                    ofFeature && member.Name.Equals("id", StringComparison.OrdinalIgnoreCase) ? "@id" : member.Name;
                if (
                    !name.Equals("type", StringComparison.OrdinalIgnoreCase)
                    || !(ofFeature || member.Value.ToString() is "Feature" or "node")
                )
                {
                    Fill(cells, name, member.Value);
                }
            }
        }

        limits.Count(_columns.Count);
        _rows.Add(
            new Row(line, [.. cells])
            {
                Shape = GeoJsonShape.Read(feature.Member("geometry") ?? feature.Member("center") ?? feature),
            }
        );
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
