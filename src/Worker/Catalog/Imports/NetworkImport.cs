using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>Puts a model on the earth, runs its day, stores it, and taps the hydrants around it anew.</summary>
internal sealed record NetworkImport(string Path, string Name, Crs Crs)
{
    private const int LinksWorthProgress = 20_000;

    /// <summary>For placed hydrants. Null keeps the last version's, and zero places none.</summary>
    public double? SpacingM { get; init; }

    public long? DurationS { get; init; }

    public bool Force { get; init; }

    public async Task RunAsync(NpgsqlDataSource database, ModelFile file, CancellationToken cancellation)
    {
        var network = file.Model.Network with
        {
            Timing = file.Model.Network.Timing with { DurationS = DurationS ?? file.Model.Network.Timing.DurationS },
        };
        var progress = new Progress(network.Links.Length >= LinksWorthProgress);
        var projection = await Projection.OpenAsync(database, Crs, cancellation);
        var map = await NetworkMap.CreateAsync(network, projection, Path, cancellation);
        var scale = map.CheckScale();
        if (scale is { Impossible: true } && !Force)
        {
            throw new UserException($"{Path}: in {Crs}, {scale.Value.Cause}. Check --crs, or add --force");
        }

        progress.Step("running the model's day");
        List<string> warnings =
        [
            .. scale is { } doubt ? [doubt.Cause] : Array.Empty<string>(),
            .. NetworkReport.Warnings(DayRun.Simulate(new HydraulicModel(network), cancellation), map),
        ];

        progress.Step("storing the network");
        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var spacingM = (SpacingM ?? await NetworkStore.SpacingAsync(change.Connection, Name)) is > 0 and var wanted
            ? wanted
            : default(double?);
        var version = await NetworkStore.AddAsync(
            change.Connection,
            new ImportedModel(Name, file.Text, Crs.Srid!.Value, DurationS, spacingM),
            network,
            map,
            cancellation
        );
        if (!Force && await Whereabouts.StrandedHydrantsAsync(change.Connection, Name, cancellation) is { } hydrants)
        {
            throw new UserException(
                $"{Path}: {Crs} puts the model around {map.Located.Middle().Describe()}, {hydrants.MetresTo(map.Located.Middle()) / 1000:N0} km from its hydrants around {hydrants.Describe()}. "
                    + "One of the two has the wrong coordinate system. Nothing was stored; check --crs, or add --force"
            );
        }

        progress.Step("tapping hydrants");
        var placed = ListChange.OfPlaced(
            Name,
            await PlaceAsync(network, projection, spacingM, cancellation),
            await SourceStore.LoadAsync(change.Connection, cancellation)
        );
        await SourceStore.ApplyAsync(change.Connection, placed, cancellation);
        var retapped = await Taps.RetapAsync(change.Connection, Name, cancellation);
        await change.CommitAsync([Name, .. retapped.Networks], cancellation);

        Output.Line($"Stored version {version} of network '{Name}'.");
        foreach (var line in NetworkReport.Summary(network, map, Crs))
        {
            Output.Line($"  {line}");
        }

        Output.Line(
            spacingM is null
                ? $"  tapped by {Words.Count(retapped.Tapping, "listed hydrant")}{(placed.Removed.Count > 0 ? $"; {Words.Count(placed.Removed.Count, "placed hydrant")} removed" : "")}"
                : $"  tapped by {Words.Count(retapped.Tapping, "listed hydrant")}, and by {placed.Sources.Count:N0} placed about every {spacingM:N0} m, which are made up"
        );
        if (retapped.Lost is [_, ..] lost)
        {
            warnings.Add(
                $"{Words.Count(lost.Length, "hydrant")} tapped the last version and now tap nothing, so plans will give them as unverified: {Words.Some(lost)}"
            );
        }

        warnings.ForEach(warning => Output.Note($"warning: {warning}"));
    }

    private static async Task<List<ListedSource>> PlaceAsync(
        Network network,
        Projection projection,
        double? spacingM,
        CancellationToken cancellation
    )
    {
        if (spacingM is null)
        {
            return [];
        }

        if (network.Links.OfType<Pipe>().Sum(pipe => pipe.LengthM) / spacingM > Limits.MostRows)
        {
            throw new UserException(
                $"--place-hydrants: one every {spacingM} m would pass the limit of {Limits.MostRows:N0} hydrants"
            );
        }

        var hydrants = HydrantPlacement
            .Place(network, spacingM.Value)
            .Where(hydrant => hydrant.Position is not null)
            .ToList();
        var positions = await projection.ToDegreesAsync(
            [.. hydrants.Select(hydrant => hydrant.Position!.Value)],
            cancellation
        );
        return
        [
            .. hydrants
                .Zip(positions)
                .Where(pair => pair.Second is not null)
                .Select(pair => new ListedSource(0, pair.First.Id, SourceKind.Hydrant, pair.Second!.Value)
                {
                    PlacedAt = (network.Links[pair.First.Point.Pipe].Id, pair.First.Point.Fraction),
                }),
        ];
    }
}
