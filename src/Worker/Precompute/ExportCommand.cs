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

    private static readonly Option<Format> FormatOption = new("--format")
    {
        Description = "The default is json.",
        HelpName = "json|csv|geojson",
    };

    private static readonly Option<string> DistrictOption = new("--district")
    {
        Description = "Only this district.",
        HelpName = "NAME",
    };

    public static Command Create()
    {
        var ratings = new Command("ratings", "Writes each hydrant's latest nightly rating to standard output.")
        {
            FormatOption,
            DistrictOption,
        };
        var buildings = new Command("buildings", "Writes each protected building's latest risk to standard output.")
        {
            FormatOption,
            DistrictOption,
        };
        ratings.SetAction(WriteRatingsAsync);
        buildings.SetAction(WriteBuildingsAsync);
        return new Command("export", "Writes out results.") { ratings, buildings };
    }

    private static async Task WriteRatingsAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (settings, district) = (Settings.Load(parsed), parsed.GetValue(DistrictOption));
        var columns = Columns(NightlyOptions.Read(settings));
        await using var database = await Postgres.OpenAsync(settings, cancellation);
        await RequireResultAsync(database, district, cancellation);

        var rows = await HydrantRating.ListAsync(database, district, null, cancellation);
        WarnOfStale(rows.Count(row => row.Stale));
        Write(rows, columns, parsed.GetValue(FormatOption), row => (row.HydrantId, row.Lon, row.Lat));
    }

    private static async Task WriteBuildingsAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var district = parsed.GetValue(DistrictOption);
        await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
        await RequireResultAsync(database, district, cancellation);

        var rows = await BuildingRating.ListAsync(database, district, cancellation);
        var columns = typeof(BuildingRating).GetProperties();
        WarnOfStale(rows.Count(row => row.Stale));
        Write(rows, columns, parsed.GetValue(FormatOption), row => (row.BuildingId, row.Lon, row.Lat));
    }

    private static async Task RequireResultAsync(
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
    }

    private static void WarnOfStale(int stale)
    {
        if (stale > 0)
        {
            Output.Note(
                $"warning: {stale} ratings are stale: their network, or what taps it, has been imported again since"
            );
        }
    }

    private static PropertyInfo[] Columns(NightlyOptions options) =>
        Array.FindAll(typeof(HydrantRating).GetProperties(), column =>
            options.Article3 || !OfArticle3.Contains(column.Name)
        );

    private static void Write<T>(
        List<T> rows,
        PropertyInfo[] columns,
        Format format,
        Func<T, (string Id, double Lon, double Lat)> pointOf
    )
    {
        var names = Array.ConvertAll(columns, column => JsonNamingPolicy.CamelCase.ConvertName(column.Name));
        object?[] Cells(T row) => Array.ConvertAll(columns, column => column.GetValue(row));
        OrderedDictionary<string, object?> Named(T row) => new(names.Zip(Cells(row), KeyValuePair.Create));
        object Feature(T row)
        {
            var (id, lon, lat) = pointOf(row);
            return new
            {
                Type = "Feature",
                Id = id,
                Geometry = GeoJsonGeometry.Point(lon, lat),
                Properties = Named(row),
            };
        }

        switch (format)
        {
            case Format.Csv:
                CsvOutput.Write(Console.OpenStandardOutput(), names, rows.Select(Cells));
                break;
            case Format.GeoJson:
                Output.Json(new { Type = "FeatureCollection", Features = rows.Select(Feature) });
                break;
            default:
                Output.Json(rows.Select(Named));
                break;
        }
    }
}
