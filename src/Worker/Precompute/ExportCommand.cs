using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using CsvHelper;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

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
                var rows = await ReadAsync(database, parsed.GetValue(district), cancellation);
                WarnOfStale(rows);
                Write(rows, parsed.GetValue(format));
            }
        );
        return new Command("export", "Writes out results.") { ratings };
    }

    private static async Task<List<HydrantRating>> ReadAsync(
        NpgsqlDataSource database,
        string? district,
        CancellationToken cancellation
    )
    {
        var hasResult = await database.FindAsync<bool>(
            "SELECT EXISTS (SELECT FROM latest_result WHERE district = coalesce(@name, district))",
            new { name = district },
            cancellation
        );
        if (!hasResult)
        {
            var where = district is null ? "" : $" for a district named '{district}'";
            throw new UserException($"no nightly run has finished{where}; start one with 'precompute --wait'");
        }

        return await HydrantRating.ListAsync(database, district, null, cancellation);
    }

    private static void WarnOfStale(List<HydrantRating> rows)
    {
        var stale = rows.Count(row => row.Stale);
        if (stale > 0)
        {
            Output.Note(
                $"warning: {stale} ratings are stale: their network or its hydrants have been imported again since"
            );
        }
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
                    Geometry = GeoJsonGeometry.Point(row.Lon, row.Lat),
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
        var options = new CsvWriterOptions { WriteByteOrderMark = true };
        using var csv = CsvWriter.Create(Console.OpenStandardOutput(), options);
        var columns = typeof(HydrantRating).GetProperties();
        csv.WriteRecord(Array.ConvertAll(columns, column => JsonNamingPolicy.CamelCase.ConvertName(column.Name)));
        foreach (var row in rows)
        {
            csv.WriteRecord(Array.ConvertAll(columns, column => Cell(column.GetValue(row))));
        }
    }

    /// <summary>Whether a spreadsheet would take it for a formula, in half or full width.</summary>
    private static bool LooksLikeFormula(string text) =>
        text.TrimStart() is [var first, ..] && "=+-@＝＋－＠".Contains(first, StringComparison.Ordinal);

    /// <summary>An apostrophe keeps text as text. Numbers, negative ones too, stay numbers.</summary>
    private static string Cell(object? value) =>
        value switch
        {
            string[] list => Cell(string.Join(' ', list)),
            string text => LooksLikeFormula(text) ? $"'{text}" : text,
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
