using Dapper;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Districts;

/// <summary>
/// Stores a map of districts. It replaces those of the same name and those that it covers; another town's stay.
/// </summary>
internal sealed record DistrictImport(string Path, Crs? Crs, bool Force)
{
    private const string CreateIncoming =
        "CREATE TEMP TABLE incoming ON COMMIT DROP AS SELECT name, population, area FROM district WITH NO DATA";

    private const string TouchesPipes = "SELECT EXISTS (SELECT FROM incoming JOIN pipe ON path && area)";

    /// <summary>
    /// A stored district goes if it came with one that this file replaces, or lies under the new ones.
    /// </summary>
    private const string Replace = """
        WITH removed AS (
          DELETE FROM district WHERE name NOT IN (SELECT name FROM incoming) AND (
            imported_at IN (SELECT imported_at FROM district JOIN incoming USING (name))
            OR EXISTS (SELECT FROM incoming WHERE ST_Intersects(incoming.area, ST_PointOnSurface(district.area))))
          RETURNING name
        ), written AS (
          INSERT INTO district (name, population, area) SELECT name, population, area FROM incoming
          ON CONFLICT (name) DO UPDATE SET population = excluded.population, area = excluded.area, imported_at = now()
        )
        SELECT count(*) FILTER (WHERE old.name IS NULL)::int AS added,
          count(*) FILTER (
            WHERE old.name IS NOT NULL AND (old.population, old.area) IS DISTINCT FROM (new.population, new.area)
          )::int AS changed,
          ARRAY(SELECT name FROM removed ORDER BY name) AS removed,
          coalesce(array_agg(new.name ORDER BY new.name) FILTER (
            WHERE NOT old.area && (SELECT ST_SetSRID(ST_Extent(area), 4326) FROM incoming)
          ), '{}') AS displaced,
          (count(old.name) + (SELECT count(*) FROM removed))::int AS held
        FROM incoming new LEFT JOIN district old USING (name)
        """;

    public async Task RunAsync(NpgsqlDataSource database, DistrictMap map, CancellationToken cancellation)
    {
        var problems = map.Problems.ToList();
        var projection = await ProjectionAsync(database, map, problems, cancellation);
        var areas = await DistrictArea.LocateAsync(Path, map, projection, problems, cancellation);
        MapPoint[] inside = [.. areas.Select(area => area.Inside)];

        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        await StageAsync(change.Connection, areas, cancellation);
        if (!Force)
        {
            await RefuseIfFarAsync(change.Connection, inside, cancellation);
        }

        var replace = new CommandDefinition(Replace, commandTimeout: 0, cancellationToken: cancellation);
        var replacement = await change.Connection.QuerySingleAsync<Replacement>(replace);
        if (!Force && replacement.Objection() is { } objection)
        {
            throw new UserException($"{Path}: nothing was stored: {objection}");
        }

        await change.CommitAsync([], cancellation);
        var names = Words.Some(areas.Select(area => area.District.Name));
        Output.Line($"Stored {Words.Count(areas.Count, "district")}: {names}.");
        Output.Line($"  {map.Detected}");
        Output.Line($"  {projection.Crs} puts them around {inside.Middle().DescribeWithMap()}");
        Output.Line($"  {replacement.Summary()}");
        Problem.Warn(Path, problems);
    }

    private static async Task StageAsync(
        NpgsqlConnection connection,
        List<DistrictArea> areas,
        CancellationToken cancellation
    )
    {
        var rows = areas.Select(area => new object?[] { area.District.Name, area.District.Population, area.Shape });
        await connection.ExecuteAsync(CreateIncoming);
        await connection.CopyAsync("incoming (name, population, area)", rows, cancellation);
    }

    private async Task<Projection> ProjectionAsync(
        NpgsqlDataSource database,
        DistrictMap map,
        List<Problem> problems,
        CancellationToken cancellation
    )
    {
        var declared = await Projection.OpenAsync(database, Crs ?? map.Crs ?? Crs.Wgs84, cancellation);
        if (declared.IsDegrees || !map.Corners.CanOnlyBeDegrees())
        {
            return declared;
        }

        problems.Add(new Problem(0, $"the corners are degrees, so they were read as WGS 84 and not as {declared.Crs}"));
        return await Projection.OpenAsync(database, Crs.Wgs84, cancellation);
    }

    private async Task RefuseIfFarAsync(NpgsqlConnection connection, MapPoint[] inside, CancellationToken cancellation)
    {
        var touchesPipes = await connection.ExecuteScalarAsync<bool>(TouchesPipes, commandTimeout: 0);
        if (touchesPipes)
        {
            return;
        }

        var fit = await Whereabouts.FitAsync(connection, inside, null, cancellation);
        if (fit is { IsFar: true })
        {
            throw new UserException(
                $"{Path}: nothing was stored: THE DISTRICTS AND THE NETWORK LIE FAR APART. "
                    + $"They are around {inside.Middle().Describe()}, "
                    + $"{fit.DistanceM / 1000:N0} km from network '{fit.Nearest}'. "
                    + "Check --crs and the order of the axes, or add --force if their network is still to come"
            );
        }
    }

    /// <summary>What storing the map does to the districts that were there.</summary>
    private sealed record Replacement
    {
        public int Added { get; init; }

        public int Changed { get; init; }

        public string[] Removed { get; init; } = [];

        /// <summary>Districts somewhere else that lose their names to the new ones.</summary>
        public string[] Displaced { get; init; } = [];

        /// <summary>How many stored districts the map stands in for.</summary>
        public int Held { get; init; }

        /// <summary>Why this needs --force; null where it does not.</summary>
        public string? Objection()
        {
            if (Displaced.Length > 0)
            {
                return $"districts somewhere else are already called {Words.Some(Displaced.Select(Words.Quote))}. "
                    + "Rename these, or add --force to replace those";
            }

            if (ImportOptions.IsLargeLoss(Removed.Length, Held))
            {
                return $"this would remove {Words.Count(Removed.Length, "district")} ({Words.Some(Removed)}). "
                    + "Add --force if that is meant";
            }

            return null;
        }

        public string Summary()
        {
            var which = Removed.Length > 0 ? $" ({Words.Some(Removed)})" : "";
            return $"{Added:N0} added, {Changed:N0} changed, {Removed.Length:N0} removed{which}";
        }
    }
}
