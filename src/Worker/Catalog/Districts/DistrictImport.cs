using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Districts;

/// <summary>Stores a map of districts. It replaces those of the same name and those that it covers; another town's stay.</summary>
internal sealed record DistrictImport(string Path, Crs? Crs, bool Force)
{
    public async Task RunAsync(NpgsqlDataSource database, DistrictMap map, CancellationToken cancellation)
    {
        var problems = map.Problems.ToList();
        var projection = await Projection.OpenAsync(database, Crs ?? map.Crs ?? Crs.Wgs84, cancellation);
        if (!projection.IsDegrees && map.Corners.CanOnlyBeDegrees())
        {
            problems.Add(
                new Problem(0, $"the corners are degrees, so they were read as WGS 84 and not as {projection.Crs}")
            );
            projection = await Projection.OpenAsync(database, Crs.Wgs84, cancellation);
        }

        var areas = await LocateAsync(map, projection, problems, cancellation);
        MapPoint[] inside =
        [
            .. areas.Select(area => new MapPoint(area.Shape.InteriorPoint.X, area.Shape.InteriorPoint.Y)),
        ];

        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        await change.Connection.ExecuteAsync(
            "CREATE TEMP TABLE incoming ON COMMIT DROP AS SELECT name, population, area FROM district WITH NO DATA"
        );
        await change.Connection.CopyAsync(
            "incoming (name, population, area)",
            areas.Select(area => new object?[] { area.District.Name, area.District.Population, area.Shape }),
            cancellation
        );
        var touchesPipes = await change.Connection.ExecuteScalarAsync<bool>(
            "SELECT EXISTS (SELECT FROM incoming JOIN pipe ON path && area)",
            commandTimeout: 0
        );
        if (
            !Force
            && !touchesPipes
            && await Whereabouts.FitAsync(change.Connection, inside, null, cancellation) is { IsFar: true } fit
        )
        {
            throw new UserException(
                $"{Path}: nothing was stored: THE DISTRICTS AND THE NETWORK LIE FAR APART. They are around {inside.Middle().Describe()}, {fit.DistanceM / 1000:N0} km from network '{fit.Nearest}'. "
                    + "Check --crs and the order of the axes, or add --force if their network is still to come"
            );
        }

        var (added, changed, removed, displaced, held) = await ReplaceAsync(change.Connection, cancellation);
        if (!Force && (displaced.Length > 0 || ImportOptions.IsLargeLoss(removed.Length, held)))
        {
            throw new UserException(
                $"{Path}: nothing was stored: "
                    + (
                        displaced.Length > 0
                            ? $"districts somewhere else are already called {Words.Some(displaced.Select(Words.Quote))}. Rename these, or add --force to replace those"
                            : $"this would remove {Words.Count(removed.Length, "district")} ({Words.Some(removed)}). Add --force if that is meant"
                    )
            );
        }

        await change.CommitAsync([], cancellation);
        Output.Line(
            $"Stored {Words.Count(areas.Count, "district")}: {Words.Some(areas.Select(area => area.District.Name))}."
        );
        Output.Line($"  {map.Detected}");
        Output.Line($"  {projection.Crs} puts them around {inside.Middle().DescribeWithMap()}");
        Output.Line(
            $"  {added:N0} added, {changed:N0} changed, {removed.Length:N0} removed{(removed.Length > 0 ? $" ({Words.Some(removed)})" : "")}"
        );
        Problem.Warn(Path, problems);
    }

    /// <summary>A stored district goes if it came with one that this file replaces, or lies under the new ones.</summary>
    private static Task<(int Added, int Changed, string[] Removed, string[] Displaced, int Held)> ReplaceAsync(
        NpgsqlConnection connection,
        CancellationToken cancellation
    ) =>
        connection.QuerySingleAsync<(int, int, string[], string[], int)>(
            new CommandDefinition(
                """
                WITH removed AS (
                  DELETE FROM district WHERE name NOT IN (SELECT name FROM incoming)
                    AND (imported_at IN (SELECT imported_at FROM district JOIN incoming USING (name)) OR EXISTS (SELECT FROM incoming WHERE ST_Intersects(incoming.area, ST_PointOnSurface(district.area))))
                  RETURNING name),
                written AS (
                  INSERT INTO district (name, population, area) SELECT name, population, area FROM incoming
                  ON CONFLICT (name) DO UPDATE SET population = excluded.population, area = excluded.area, imported_at = now())
                SELECT count(*) FILTER (WHERE old.name IS NULL)::int,
                  count(*) FILTER (WHERE old.name IS NOT NULL AND (old.population, old.area) IS DISTINCT FROM (new.population, new.area))::int,
                  ARRAY(SELECT name FROM removed ORDER BY name),
                  coalesce(array_agg(new.name ORDER BY new.name) FILTER (WHERE NOT old.area && (SELECT ST_SetSRID(ST_Extent(area), 4326) FROM incoming)), '{}'),
                  (count(old.name) + (SELECT count(*) FROM removed))::int
                FROM incoming new LEFT JOIN district old USING (name)
                """,
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );

    private async Task<List<(ListedDistrict District, MultiPolygon Shape)>> LocateAsync(
        DistrictMap map,
        Projection projection,
        List<Problem> problems,
        CancellationToken cancellation
    )
    {
        var points = map.Corners;
        var moved = await projection.ToDegreesAsync(points, cancellation);
        if (
            moved.Contains(null)
            && await projection.ToDegreesAsync([.. points.Select(point => point.Swapped())], cancellation)
                is var swapped
            && !swapped.Contains(null)
        )
        {
            problems.Add(
                new Problem(0, "the axes are swapped throughout, and were corrected: as written they are out of range")
            );
            moved = swapped;
        }

        if (Array.IndexOf(moved, null) is >= 0 and var stray)
        {
            throw new UserException(
                $"{Path}: a corner at {points[stray].X}, {points[stray].Y} lies outside the area of {projection.Crs}. Name the file's coordinate system with --crs EPSG:CODE"
            );
        }

        var degrees = points.Zip(moved, (point, to) => (point, new Coordinate(to!.Value.X, to.Value.Y))).ToDictionary();
        LinearRing Ring(LineString ring) =>
            new([.. ring.Coordinates.Select(point => degrees[new MapPoint(point.X, point.Y)])]);

        var areas = new List<(ListedDistrict, MultiPolygon)>();
        foreach (var district in map.Districts)
        {
            Polygon[] parts =
            [
                .. district.Parts.Select(part => new Polygon(Ring(part.Shell), [.. part.Holes.Select(Ring)])),
            ];
            var whole = new MultiPolygon(parts) is { IsValid: true } valid
                ? valid
                : GeometryFixer.Fix(new MultiPolygon(parts));
            if (!whole.IsEmpty)
            {
                areas.Add(
                    (
                        district,
                        new MultiPolygon([.. PolygonExtracter.GetPolygons(whole).Cast<Polygon>()]) { SRID = 4326 }
                    )
                );
            }

            if (parts.Any(part => !part.IsValid))
            {
                problems.Add(
                    new Problem(
                        district.Line,
                        $"{Words.Quote(district.Name)} {(whole.IsEmpty ? "is not loaded: it has no area" : "has an outline that crosses itself, which was repaired")}"
                    )
                );
            }
        }

        return areas.Count > 0 ? areas : throw new UserException($"{Path}: no district has an area");
    }
}
