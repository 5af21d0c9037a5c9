using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Puts a list on the earth. Swapped axes are corrected only where one reading alone is possible.</summary>
/// <param name="database">Null in a dry run without one, which can then take only degrees.</param>
internal sealed class ListLocator(NpgsqlDataSource? database, string? network)
{
    /// <summary>The list in WGS 84 degrees, and how it lies on the networks, if there are any.</summary>
    public async Task<(SourceList List, Fit? Fit)> LocateAsync(
        SourceList list,
        Crs? given,
        CancellationToken cancellation
    )
    {
        var problems = list.Problems.ToList();
        var projection = await ProjectionAsync(list, given, problems, cancellation);
        if (list.Sources.Count == 0)
        {
            return (list, null);
        }

        var isGrid = projection is { IsDegrees: false };
        var points = isGrid
            ? [.. list.Sources.Select(source => source.Position)]
            : SwappedRows.Align(list.Sources, problems);
        var written = await ReadAsync(points, projection, cancellation);
        var swapped = await ReadAsync([.. points.Select(point => point.Swapped())], projection, cancellation);
        var whySwapped = swapped.WhyRatherThan(written);
        var reading = whySwapped is null ? written : swapped;
        if (!reading.IsPossible)
        {
            throw new UserException($"{list.Path}: positions such as {Example(list)} {WhyImpossible(projection)}");
        }

        var mayBeJapaneseSurvey = list.Axes == Axes.XY && projection is { IsJapanesePlane: true };
        if (whySwapped is not null)
        {
            var axes = isGrid ? "easting and northing" : "latitude and longitude";
            var message = $"{axes} are swapped throughout, and were corrected: {whySwapped}";
            problems.Add(new Problem(list.Sources[0].Line, message));
        }
        else if (mayBeJapaneseSurvey && swapped.IsPossible && written.WhyRatherThan(swapped) is null)
        {
            problems.Add(new Problem(0, DoubtAboutAxes(written, swapped)));
        }

        var sources = Moved(list.Sources, reading, problems);
        problems.AddRange(SwappedRows.Strays(sources));
        var note = $"{projection?.Crs.Name ?? "WGS 84"} puts it around {reading.Middle.DescribeWithMap()}";
        return (list with { Sources = sources, Problems = problems, Notes = [.. list.Notes, note] }, reading.Fit);
    }

    private static List<ListedSource> Moved(IReadOnlyList<ListedSource> listed, Reading reading, List<Problem> problems)
    {
        var sources = new List<ListedSource>(listed.Count);
        foreach (var (source, position) in listed.Zip(reading.Degrees))
        {
            if (position is { } located)
            {
                sources.Add(source with { Position = located });
                continue;
            }

            var (x, y) = source.Position;
            var message = $"{Words.Quote(source.Id)} is not loaded: {x}, {y} is out of range";
            problems.Add(new Problem(source.Line, message) { Cause = "out of range" });
        }

        return sources;
    }

    private static string WhyImpossible(Projection? projection) =>
        projection is null
            ? "are not degrees. Name their coordinate system with --crs EPSG:CODE; web portals often export EPSG:3857"
            : $"lie outside the area of {projection.Crs}, whichever is the easting. Check --crs and its unit";

    private static string DoubtAboutAxes(Reading written, Reading swapped) =>
        $"X was read as the easting, which puts the list around {written.Middle.Describe()}. "
        + $"Japanese surveys call the northing X, which would put it around {swapped.Middle.Describe()}, "
        + "and no network settles it. If that is the place, add --column x=Y --column y=X, with the file's own names";

    private static bool HoldsDegrees(SourceList list) =>
        list.Axes == Axes.LatLon || list.Sources.Select(source => source.Position).ToList().CanOnlyBeDegrees();

    private static string Example(SourceList list) =>
        $"{list.Sources[0].Position.X}, {list.Sources[0].Position.Y} (line {list.Sources[0].Line})";

    /// <summary>Null where the positions are WGS 84 already.</summary>
    private async Task<Projection?> ProjectionAsync(
        SourceList list,
        Crs? given,
        List<Problem> problems,
        CancellationToken cancellation
    )
    {
        if ((given ?? list.Crs) is not { IsWgs84: false } crs || list.Sources.Count == 0)
        {
            return null;
        }

        if (database is null)
        {
            throw new UserException(
                $"{list.Path}: PostGIS transforms positions from {crs}, "
                    + "so even a dry run needs the database in ConnectionStrings__Postgres"
                    + (given is null ? ". If the file is wrong about its system, name the right one with --crs" : "")
            );
        }

        var projection = await Projection.OpenAsync(database, crs, cancellation);
        if (projection.IsDegrees || !HoldsDegrees(list))
        {
            return projection;
        }

        problems.Add(new Problem(0, $"the positions are degrees, so they were read as WGS 84 and not as {crs}"));
        return null;
    }

    private async Task<Reading> ReadAsync(MapPoint[] points, Projection? projection, CancellationToken cancellation)
    {
        var degrees = projection is null
            ? [.. points.Select(point => point.AreDegrees() ? point : default(MapPoint?))]
            : await projection.ToDegreesAsync(points, cancellation);
        var reading = new Reading(degrees, null);
        if (database is null || !reading.IsPossible)
        {
            return reading;
        }

        await using var connection = await database.OpenConnectionAsync(cancellation);
        var fit = await Whereabouts.FitAsync(connection, [.. degrees.OfType<MapPoint>()], network, cancellation);
        return reading with { Fit = fit };
    }

    private sealed record Reading(MapPoint?[] Degrees, Fit? Fit)
    {
        public bool IsPossible => Degrees.OfType<MapPoint>().Any();

        public MapPoint Middle => Degrees.OfType<MapPoint>().ToList().Middle();

        /// <summary>Why this reading must be the right one; null where the other could be.</summary>
        public string? WhyRatherThan(Reading other)
        {
            if (!IsPossible)
            {
                return null;
            }

            if (!other.IsPossible)
            {
                return "as written they are out of range";
            }

            if (Fit is not { IsFar: false } fit || other.Fit is not { } otherFit)
            {
                return null;
            }

            var fitsFarBetter = otherFit.IsFar || fit.OnPipes > (4 * otherFit.OnPipes) + 4;
            return fitsFarBetter ? $"only then does the list lie on network '{fit.Nearest}'" : null;
        }
    }
}
