using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Cli;

namespace HydrantDispatch.Worker.Files;

/// <summary>GeoJSON, whole or a feature to a line, and the like-shaped JSON of Overpass and ArcGIS. Properties become columns.</summary>
internal sealed partial class GeoJsonFile(Limits limits)
{
    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly List<Row> _rows = [];

    /// <summary>A title such as "[Hydrants]" is not.</summary>
    public static bool IsJson(string text) => Opening().IsMatch(text);

    public static Table Read(TextFile file, string place, Limits limits)
    {
        // Python writes NaN for a missing number, and a sequence of features may put a record separator before each.
        var text = file.Text.Contains("NaN", StringComparison.Ordinal) ? StringOrNaN().Replace(file.Text, match => match.ValueSpan is "NaN" ? "null" : match.Value) : file.Text;
        var bytes = Encoding.UTF8.GetBytes(text.Replace('\x1e', ' '));
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions
        {
            MaxDepth = Limits.MostNesting,
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        });

        var table = new GeoJsonFile(limits);
        var (line, counted, crs) = (1, 0, default(Crs));
        try
        {
            while (reader.Read())
            {
                var start = (int)reader.TokenStartIndex;
                using var document = JsonDocument.ParseValue(ref reader);
                var root = document.RootElement;
                crs ??= DeclaredCrs(root);
                var features = Features(root);
                limits.Count(columns: 0, features?.GetArrayLength() ?? 1);
                foreach (var feature in features?.EnumerateArray() ?? Enumerable.Repeat(root, 1))
                {
                    JsonMarshal.GetRawUtf8Value(root).Overlaps(JsonMarshal.GetRawUtf8Value(feature), out var offset);
                    (line, counted) = (line + bytes.AsSpan(counted..(start + offset)).Count((byte)'\n'), start + offset);
                    table.Add(line, feature);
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
            throw new UserException($"{place}: line {line}: {error.Message}", error);
        }

        // In a file of one long line, a feature is found by its number.
        var numbered = table._rows is [var first, .., var last] && first.Line == last.Line;
        return new Table(
            $"GeoJSON, {file.Encoding.WebName}{(numbered ? ", with features counted as lines" : "")}",
            new Row(0, [.. table._columns.Keys]),
            numbered ? [.. table._rows.Select((row, index) => row with { Line = index + 1 })] : table._rows)
        { Crs = crs };
    }

    private static JsonElement? Features(JsonElement root) =>
        (root.Member("features") ?? root.Member("elements") ?? root) is { ValueKind: JsonValueKind.Array } list ? list : null;

    private static Crs? DeclaredCrs(JsonElement root)
    {
        var (named, esri) = (root.Member("crs")?.Member("properties"), root.Member("spatialReference"));
        return (named?.Member("name") ?? named?.Member("code") ?? esri?.Member("latestWkid") ?? esri?.Member("wkid"))?.ToString() is not { } name ? null
            : Crs.Parse(name) ?? Crs.Unknown(name);
    }

    private void Add(int line, JsonElement feature)
    {
        var cells = new List<string>();
        var properties = feature.Member("properties") ?? feature.Member("attributes") ?? feature.Member("tags");

        // The feature's own members come last and fill only gaps: its id is often just the exporter's count.
        foreach (var holder in new[] { properties, properties?.Member("tags"), feature }.Where(holder => holder?.ValueKind == JsonValueKind.Object))
        {
            var ofFeature = properties is not null && holder.Equals(feature);
            foreach (var member in holder!.Value.EnumerateObject().Where(member => member.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array)))
            {
                var name = ofFeature && member.Name.Equals("id", StringComparison.OrdinalIgnoreCase) ? "@id" : member.Name;
                if (!name.Equals("type", StringComparison.OrdinalIgnoreCase) || !(ofFeature || member.Value.ToString() is "Feature" or "node"))
                {
                    Fill(cells, name, member.Value);
                }
            }
        }

        limits.CountCells(_columns.Count);
        _rows.Add(new Row(line, [.. cells]) { Shape = GeoJsonShape.Read(feature.Member("geometry") ?? feature.Member("center") ?? feature) });
    }

    private void Fill(List<string> cells, string name, JsonElement value)
    {
        if (_columns.TryAdd(name, _columns.Count))
        {
            limits.CountCells(_columns.Count, rows: 0);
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
