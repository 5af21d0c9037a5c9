using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using CsvHelper;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Worker.Precompute;

internal static class ExportCommand
{
    private enum Format
    {
        Json,
        Csv,
        GeoJson,
    }

    public static Command Create()
    {
        var format = new Option<Format>("--format")
        {
            Description = "The default is json.",
            HelpName = "json|csv|geojson",
        };
        var district = new Option<string>("--district") { Description = "Only this district.", HelpName = "NAME" };
        var ratings = new Command("ratings", "Writes each hydrant's latest nightly rating to standard output.")
        {
            format,
            district,
        };
        ratings.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                var name = parsed.GetValue(district);
                if (
                    !await database.FindAsync<bool>(
                        "SELECT EXISTS (SELECT FROM latest_result WHERE district = coalesce(@name, district))",
                        new { name },
                        cancellation
                    )
                )
                {
                    throw new UserException(
                        $"no nightly run has finished{(name is null ? "" : $" for a district named '{name}'")}; start one with 'precompute --wait'"
                    );
                }

                var rows = await HydrantRating.ListAsync(database, name, null, cancellation);
                if (rows.Count(row => row.Stale) is > 0 and var stale)
                {
                    Output.Note(
                        $"warning: {stale} ratings are stale: their network or its hydrants have been imported again since"
                    );
                }

                Write(rows, parsed.GetValue(format));
            }
        );
        return new Command("export", "Writes out results.") { ratings };
    }

    private static void Write(List<HydrantRating> rows, Format format)
    {
        switch (format)
        {
            case Format.Csv:
                WriteCsv(rows);
                break;
            case Format.GeoJson:
                var features = rows.Select(row => new
                {
                    Type = "Feature",
                    Id = row.HydrantId,
                    Geometry = new { Type = "Point", Coordinates = new[] { row.Lon, row.Lat } },
                    Properties = row,
                });
                Output.Json(new { Type = "FeatureCollection", Features = features });
                break;
            default:
                Output.Json(rows);
                break;
        }
    }

    /// <summary>The byte-order mark is what makes Japanese Excel read UTF-8.</summary>
    private static void WriteCsv(List<HydrantRating> rows)
    {
        using var csv = CsvWriter.Create(
            Console.OpenStandardOutput(),
            new CsvWriterOptions { WriteByteOrderMark = true }
        );
        var columns = typeof(HydrantRating).GetProperties();
        csv.WriteRecord(Array.ConvertAll(columns, column => JsonNamingPolicy.CamelCase.ConvertName(column.Name)));
        rows.ForEach(row => csv.WriteRecord(Array.ConvertAll(columns, column => Cell(column.GetValue(row)))));
    }

    /// <summary>Text that a spreadsheet would take for a formula, in half or full width, gets an apostrophe. Numbers, negative ones too, stay numbers.</summary>
    private static string Cell(object? value) =>
        value switch
        {
            string[] list => Cell(string.Join(' ', list)),
            string text => text.TrimStart() is [var first, ..]
            && "=+-@＝＋－＠".Contains(first, StringComparison.Ordinal)
                ? $"'{text}"
                : text,
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
