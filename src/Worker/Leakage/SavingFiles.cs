using System.Reflection;
using System.Text.Json;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.IO.Converters;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>A study's rows for other programs. Every format has the same fields, named as the properties are.</summary>
internal static class SavingFiles
{
    private static readonly PropertyInfo[] Columns = typeof(AreaSaving).GetProperties();

    private static readonly string[] Names = Array.ConvertAll(Columns, column =>
        JsonNamingPolicy.CamelCase.ConvertName(column.Name)
    );

    private static readonly JsonSerializerOptions Outlines = new() { Converters = { new GeoJsonConverterFactory() } };

    public static void WriteCsv(Stream stream, IEnumerable<AreaSaving> rows) =>
        CsvOutput.Write(stream, Names, rows.Select(Cells));

    public static object Json(SavingStudy study, IEnumerable<AreaSaving> rows) =>
        new
        {
            TargetM = Math.Round(study.TargetM, 2),
            study.Exponent,
            Areas = rows.Select(Named),
        };

    /// <summary>An area that is not on the map has no geometry.</summary>
    public static object GeoJson(IAreas areas, IEnumerable<AreaSaving> rows)
    {
        var features =
            from row in rows
            let outline = areas.Find(row.Area) is { } name ? areas.OutlineOf(name) : null
            select new
            {
                Type = "Feature",
                Id = row.Area,
                Geometry = JsonSerializer.SerializeToElement(outline, Outlines),
                Properties = Named(row),
            };
        return new { Type = "FeatureCollection", Features = features };
    }

    private static OrderedDictionary<string, object?> Named(AreaSaving row) =>
        new(Names.Zip(Cells(row), KeyValuePair.Create));

    private static object?[] Cells(AreaSaving row) => Array.ConvertAll(Columns, column => Cell(column.GetValue(row)));

    private static object? Cell(object? value) =>
        value switch
        {
            double figure => Math.Round(figure, 3),
            Enum word => JsonNamingPolicy.KebabCaseLower.ConvertName(word.ToString()),
            _ => value,
        };
}
