using System.CommandLine;
using System.Reflection;
using System.Text.Json;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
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

    private static readonly string[] OfArticle3 =
    [
        nameof(HydrantRating.Article3Verdict),
        nameof(HydrantRating.Article3Clause),
        nameof(HydrantRating.FailsAtMinute),
    ];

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
                var settings = Settings.Load(parsed);
                var columns = Columns(NightlyOptions.Read(settings));
                await using var database = await Postgres.OpenAsync(settings, cancellation);
                var rows = await ReadAsync(database, parsed.GetValue(district), cancellation);
                WarnOfStale(rows);
                Write(rows, columns, parsed.GetValue(format));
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

    private static PropertyInfo[] Columns(NightlyOptions options) =>
        Array.FindAll(typeof(HydrantRating).GetProperties(), column =>
            options.Article3 || !OfArticle3.Contains(column.Name)
        );

    private static void Write(List<HydrantRating> rows, PropertyInfo[] columns, Format format)
    {
        var names = Array.ConvertAll(columns, column => JsonNamingPolicy.CamelCase.ConvertName(column.Name));
        object?[] Cells(HydrantRating row) => Array.ConvertAll(columns, column => column.GetValue(row));
        OrderedDictionary<string, object?> Named(HydrantRating row) => new(names.Zip(Cells(row), KeyValuePair.Create));

        switch (format)
        {
            case Format.Csv:
                CsvOutput.Write(Console.OpenStandardOutput(), names, rows.Select(Cells));
                break;
            case Format.GeoJson:
                var features = rows.Select(row => new
                {
                    Type = "Feature",
                    Id = row.HydrantId,
                    Geometry = GeoJsonGeometry.Point(row.Lon, row.Lat),
                    Properties = Named(row),
                });
                Output.Json(new { Type = "FeatureCollection", Features = features });
                break;
            default:
                Output.Json(rows.Select(Named));
                break;
        }
    }
}
