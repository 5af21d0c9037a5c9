using System.Text.Json;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>Shapes that a CSV file or a workbook holds in a cell, as well-known text or as GeoJSON.</summary>
internal static partial class WrittenShapes
{
    public static int HeaderScore(string[] cells) => cells.Count(cell => ColumnName().IsMatch(Words.Key(cell)));

    /// <summary>Any other table stays as it is.</summary>
    public static Table Resolve(Table table)
    {
        var sample = table.Rows.Take(HeaderRow.RowsSearched).ToList();
        var written = sample.SelectMany(row => row.Cells.Index()).FirstOrDefault(cell => IsShape(cell.Item));
        if (written.Item is null || sample.Exists(row => row.Shape is not null))
        {
            return table;
        }

        var reader = new WKTReader();
        var rows = table.Rows.Select(row => row with { Shape = Read(row[written.Index], reader) });
        var crs = Crs.Parse(WellKnownText().Match(written.Item).Groups["srid"].Value);
        return table with { Rows = [.. rows], Crs = crs };
    }

    private static bool IsShape(string cell) => WellKnownText().IsMatch(cell) || GeoJson().IsMatch(cell);

    /// <summary>Null where there is none that can be read.</summary>
    private static Geometry? Read(string cell, WKTReader reader)
    {
        try
        {
            if (GeoJson().IsMatch(cell))
            {
                using var json = JsonDocument.Parse(cell);
                return GeoJsonShape.Read(json.RootElement);
            }

            return WellKnownText().IsMatch(cell) && reader.Read(cell) is { IsEmpty: false } shape ? shape : null;
        }
        catch (Exception error) when (error is JsonException or ParseException or ArgumentException or FormatException)
        {
            return null;
        }
    }

    [GeneratedRegex("^(wkt|wktgeom|geometry|geometrie|geom|thegeom|shape|geoshape|形状)$")]
    private static partial Regex ColumnName();

    [GeneratedRegex(@"^(SRID=(?<srid>[0-9]+);)?(MULTI)?(LINESTRING|POLYGON)\s*Z?M?\s*\(", RegexOptions.IgnoreCase)]
    private static partial Regex WellKnownText();

    [GeneratedRegex("""^\{.*"(Multi)?(LineString|Polygon)\b""")]
    private static partial Regex GeoJson();
}
