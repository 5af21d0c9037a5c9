using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>Stores a file of streets, all or nothing.</summary>
internal sealed record StreetImport(string Path, StreetFileOptions Options)
{
    /// <summary>Losing less than this is never refused.</summary>
    private const double LargeLossM = 10_000;

    public string? Name { get; init; }

    public bool DryRun { get; init; }

    public bool Force { get; init; }

    /// <summary>Without the extensions, of which town.osm.pbf has two.</summary>
    private string FileName
    {
        get
        {
            var stem = System.IO.Path.GetFileNameWithoutExtension(Path);
            var name = Row.Clean(stem.EndsWith(".osm", StringComparison.OrdinalIgnoreCase) ? stem[..^4] : stem);
            return name is "" ? "streets" : name;
        }
    }

    /// <param name="database">Null only in a dry run.</param>
    public async Task<StreetReport> RunAsync(NpgsqlDataSource? database, CancellationToken cancellation)
    {
        var progress = new Progress(LongFile.IsLong(Path));
        progress.Step("reading the file");
        var map = await ReadAsync(database, progress, cancellation);
        var report = new StreetReport(Path, Name ?? FileName, map);
        if (database is null)
        {
            return report;
        }

        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var succession = await Succession.FindAsync(change.Connection, map, Name, FileName, cancellation);
        var objection = Force ? null : Objection(succession, map);
        if (objection is not null && !DryRun)
        {
            throw new UserException($"{Path}: nothing was stored: {objection}");
        }

        progress.Step("writing the streets");
        var tables = new StreetTables(change, cancellation);
        await tables.RemoveAsync([.. succession.Replaced.Select(old => old.Id)]);
        await tables.AddAsync(succession.Name, map);

        progress.Step("measuring from the water sources");
        var reach = await SourceReach.MeasureAsync(change.Connection, succession.Name, cancellation);
        if (!DryRun)
        {
            await tables.CommitAsync();
        }

        return report with
        {
            Name = succession.Name,
            IsStored = !DryRun,
            Succession = succession,
            Reach = reach,
            Objection = objection,
        };
    }

    /// <summary>
    /// A large file leaves a gigabyte of text and rows behind, which the runtime would keep through the next steps.
    /// </summary>
    private void ReleaseFileText()
    {
        if (LongFile.IsLong(Path))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private static string? Objection(Succession succession, DrawnMap map)
    {
        var oldM = succession.Replaced.Sum(old => old.LengthM);
        var newM = StoredMap.LengthMOf(map);
        var names = Words.Some(succession.Replaced.Select(old => Words.Quote(old.Name)));
        return oldM - newM > Math.Max(LargeLossM, newM)
            ? $"its {newM / 1000:N1} km would replace the {oldM / 1000:N1} km of {names}. "
                + "Add --force if that is meant, or keep both with --name"
            : null;
    }

    private async Task<DrawnMap> ReadAsync(
        NpgsqlDataSource? database,
        Progress progress,
        CancellationToken cancellation
    )
    {
        var file = StreetFile.Read(Path, Options);
        ReleaseFileText();
        progress.Step("placing and joining the lines");
        return database is null ? file.ToMap() : await file.ToMapAsync(database, cancellation);
    }
}
