using System.CommandLine;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>The database for an import that can be a dry run, which tells more with one but does not need it.</summary>
internal static class ImportDatabase
{
    public static Option<bool> DryRunOption { get; } =
        new("--dry-run") { Description = "Report, and store nothing. Needs no database for positions in degrees." };

    /// <summary>Null only in a dry run.</summary>
    public static async Task<NpgsqlDataSource?> OpenAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = Settings.Load(parsed);
        var isDryRun = parsed.GetValue(DryRunOption);
        if (isDryRun && string.IsNullOrEmpty(settings.GetConnectionString("Postgres")))
        {
            return null;
        }

        try
        {
            return await Postgres.OpenAsync(settings, cancellation);
        }
        catch (NpgsqlException error) when (isDryRun)
        {
            Output.Note($"warning: the file is not compared with what is stored. PostgreSQL: {error.Message}");
            return null;
        }
    }
}
