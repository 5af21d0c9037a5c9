using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Catalog.Calibrations;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>The weekday of a model's first day; null where it is said to be unknown.</summary>
internal sealed record FirstDay(DayOfWeek? Weekday);

/// <summary>What an import of a network has to say.</summary>
internal sealed record NetworkImportReport(string Headline, IReadOnlyList<string> Lines, IReadOnlyList<string> Warnings)
{
    public void Print()
    {
        Output.Line(Headline);
        foreach (var line in Lines)
        {
            Output.Line($"  {line}");
        }

        foreach (var warning in Warnings)
        {
            Output.Note($"warning: {warning}");
        }
    }
}

/// <summary>Puts a model on the earth, runs its day, stores it, and taps what is around it anew.</summary>
internal sealed record NetworkImport(string Path, string Name, Crs Crs)
{
    private const int LinksWorthProgress = 20_000;

    /// <summary>For placed hydrants. Null keeps the last version's, and zero places none.</summary>
    public double? SpacingM { get; init; }

    /// <summary>Null keeps the last version's.</summary>
    public FirstDay? StartsOn { get; init; }

    public long? DurationS { get; init; }

    public bool Force { get; init; }

    /// <summary>Where to write every finding of the check-up.</summary>
    public string? CheckUpPath { get; init; }

    public async Task<NetworkImportReport> RunAsync(
        NpgsqlDataSource database,
        ModelFile file,
        CancellationToken cancellation
    )
    {
        var timing = file.Model.Network.Timing;
        var network = file.Model.Network with { Timing = timing with { DurationS = DurationS ?? timing.DurationS } };
        var progress = new Progress(network.Links.Length >= LinksWorthProgress);
        var projection = await Projection.OpenAsync(database, Crs, cancellation);
        var map = await NetworkMap.CreateAsync(Name, network, projection, Path, cancellation);
        var warnings = CheckScale(network, map);

        progress.Step("running the model's day");
        warnings.AddRange(CheckUpOn(network, map, cancellation));

        progress.Step("storing the network");
        await CatalogUpgrade.RunAsync(database, cancellation);
        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var connection = change.Connection;
        var linksBefore = await DrawnLink.LoadAsync(connection, null, cancellation);
        var choices = Choose(await NetworkStore.ChoicesAsync(connection, Name, cancellation));
        if (await CalibrationStore.FateAsync(connection, Name, cancellation) is { } calibration)
        {
            warnings.Add(calibration);
        }

        var model = new ImportedModel(Name, file.Text, Crs.Srid!.Value, DurationS, choices);
        var version = await NetworkStore.AddAsync(connection, model, network, map, cancellation);
        await RefuseIfFarFromHydrantsAsync(connection, map, cancellation);

        progress.Step("tapping hydrants");
        var mapBefore = LinkMap.InDegrees(linksBefore.FindAll(link => link.Network == Name));
        var mapAfter = LinkMap.InDegrees([.. linksBefore.Where(link => link.Network != Name), .. map.Links]);
        var stored = await SourceStore.LoadAsync(connection, cancellation);
        var madeUp = await PlaceAsync(network, projection, choices.HydrantSpacingM, cancellation);
        var placed = ListChange.OfPlaced(Name, madeUp, stored);
        var finder = new TapFinder(mapAfter, junctions: []);
        await SourceStore.ApplyAsync(connection, placed, madeUp.Select(one => finder.Find(one, Name)), cancellation);
        var retapped = await Taps.RetapAsync(connection, Name, mapAfter, cancellation);
        var buildings = await BuildingTaps.RetapAsync(connection, mapAfter, cancellation);

        var sources = new SourceSuccession(stored, placed);
        var links = new LinkSuccession(Name, mapBefore, mapAfter);
        var carryOver = await CarryOver.RunAsync(change, sources, links, Path, Force, cancellation);
        await change.CommitAsync([Name, .. retapped.Networks, .. buildings.Networks], cancellation);

        return new NetworkImportReport(
            $"Stored version {version} of network '{Name}'.",
            [
                .. NetworkReport.Summary(network, map, Crs),
                .. NetworkReport.Days(network, choices.StartsOn),
                Tapping(retapped, placed, choices.HydrantSpacingM),
                .. carryOver.Carried,
            ],
            [.. warnings, .. LostTaps(retapped.Lost), .. retapped.Doubts, .. buildings.Warnings, .. carryOver.Warnings]
        );
    }

    private static string Tapping(Retapping retapped, ListChange placed, double? spacingM)
    {
        var listed = $"tapped by {Words.Count(retapped.Tapping, "listed hydrant")}";
        if (spacingM is not null)
        {
            return $"{listed}, and by {placed.Sources.Count:N0} placed about every {spacingM:N0} m, which are made up";
        }

        var removed = placed.Removed.Count;
        return removed == 0 ? listed : $"{listed}; {Words.Count(removed, "placed hydrant")} removed";
    }

    private static IEnumerable<string> LostTaps(string[] hydrants)
    {
        if (hydrants.Length > 0)
        {
            yield return $"{Words.Count(hydrants.Length, "hydrant")} tapped the last version and now tap nothing, "
                + $"so plans will give them as unverified: {Words.Some(hydrants)}";
        }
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

        var drawn = HydrantPlacement.Place(network, spacingM.Value).Where(one => one.Position is not null).ToList();
        var degrees = await projection.ToDegreesAsync(drawn.ConvertAll(one => one.Position!.Value), cancellation);
        List<ListedSource> hydrants = [];
        foreach (var (hydrant, position) in drawn.Zip(degrees))
        {
            if (position is not null)
            {
                var along = (network.Links[hydrant.Point.Pipe].Id, hydrant.Point.Fraction);
                hydrants.Add(new ListedSource(0, hydrant.Id, SourceKind.Hydrant, position.Value) { PlacedAt = along });
            }
        }

        return hydrants;
    }

    /// <returns>The warnings.</returns>
    private List<string> CheckUpOn(Network network, NetworkMap map, CancellationToken cancellation)
    {
        var day = DayRun.Simulate(new HydraulicModel(network), cancellation);
        var checkUp = CheckUp.Of(day, map, cancellation);
        if (CheckUpPath is not null)
        {
            checkUp.WriteCsv(CheckUpPath);
        }

        return [.. NetworkReport.Warnings(day), .. checkUp.Findings.Select(finding => finding.ToString())];
    }

    private KeptChoices Choose(KeptChoices last)
    {
        var spacingM = SpacingM ?? last.HydrantSpacingM;
        return new KeptChoices(spacingM > 0 ? spacingM : null, StartsOn is null ? last.StartsOn : StartsOn.Weekday);
    }

    /// <summary>Refuses a map that cannot be right, and returns the warning for one that is doubtful.</summary>
    private List<string> CheckScale(Network network, NetworkMap map) =>
        map.CheckScale(network) switch
        {
            null => [],
            (var cause, Impossible: true) when !Force => throw new UserException(
                $"{Path}: in {Crs}, {cause}. Check --crs, or add --force"
            ),
            var (cause, _) => [cause],
        };

    private async Task RefuseIfFarFromHydrantsAsync(
        NpgsqlConnection connection,
        NetworkMap map,
        CancellationToken cancellation
    )
    {
        var stranded = Force ? null : await Whereabouts.StrandedHydrantsAsync(connection, Name, cancellation);
        if (stranded is { } hydrants)
        {
            var middle = map.Located.Middle();
            throw new UserException(
                $"{Path}: {Crs} puts the model around {middle.Describe()}, {hydrants.MetresTo(middle) / 1000:N0} km "
                    + $"from its hydrants around {hydrants.Describe()}. One of the two has the wrong coordinate "
                    + "system. Nothing was stored; check --crs, or add --force"
            );
        }
    }
}
