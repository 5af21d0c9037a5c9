using Dapper;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <param name="Networks">Those that gained or lost a tap, assumed ones included.</param>
/// <param name="Tapping">How many listed hydrants tap the imported network.</param>
/// <param name="Lost">Those that tapped it before and now tap nothing.</param>
/// <param name="Doubts">Of the sizes of its mains and branches.</param>
internal sealed record Retapping(string[] Networks, int Tapping, string[] Lost, string[] Doubts);

/// <summary>Applies the <see cref="TapFinder"/> to stored hydrants and stored models.</summary>
internal static class Taps
{
    /// <summary>A finder for these sources, among the stored models.</summary>
    public static async Task<TapFinder> FinderAsync(
        NpgsqlConnection connection,
        LinkMap map,
        IEnumerable<ListedSource> sources,
        CancellationToken cancellation
    )
    {
        var named = sources.Select(source => source.Junction).OfType<string>().Distinct().ToArray();
        var rows = await connection.ListAsync<(string Network, string Id, double? Lon, double? Lat)>(
            "SELECT network, id, ST_X(location), ST_Y(location) FROM junction WHERE id IN (SELECT unnest(@named))",
            new { named },
            cancellation
        );
        var junctions = rows.Select(row => new ModelJunction(
            row.Network,
            row.Id,
            row.Lon is null ? null : new MapPoint(row.Lon.Value, row.Lat!.Value)
        ));
        return new TapFinder(map, junctions);
    }

    /// <summary>Taps again every listed hydrant that a new version of a network could win or lose.</summary>
    /// <param name="map">Of all networks.</param>
    public static async Task<Retapping> RetapAsync(
        NpgsqlConnection connection,
        string network,
        LinkMap map,
        CancellationToken cancellation
    )
    {
        var hydrants = await FindAgainAsync(connection, network, map, cancellation);
        var changed = hydrants.FindAll(hydrant => hydrant.Now != hydrant.Before);
        await WriteAsync(connection, changed.Select(hydrant => (hydrant.Source.Id, hydrant.Now)), cancellation);

        var networks = changed
            .SelectMany(hydrant => new[] { hydrant.Before, hydrant.Now })
            .Select(tap => tap.Network ?? tap.AssumedNetwork);
        var lost = changed.Where(hydrant => hydrant.Before.Network == network && hydrant.Now.Network is null);
        var here = hydrants.Where(hydrant => hydrant.Found?.Network == network);
        return new Retapping(
            [.. networks.OfType<string>().Distinct()],
            hydrants.Count(hydrant => hydrant.Now.Network == network),
            [.. lost.Select(hydrant => hydrant.Source.Id)],
            [.. TapDoubts.OfSizes(here.Select(hydrant => (hydrant.Source, hydrant.Found)))]
        );
    }

    /// <summary>
    /// Gives hydrants that an earlier release stored their assumed mains and mismatches. No tap moves.
    /// </summary>
    public static async Task CompleteAsync(
        NpgsqlConnection connection,
        string network,
        LinkMap map,
        CancellationToken cancellation
    )
    {
        List<(string Id, TapColumns Tap)> changed = [];
        foreach (var (source, before, found) in await FindAgainAsync(connection, network, map, cancellation))
        {
            var completed = before.Network is null
                ? TapColumns.Of(found is { IsAssumed: true } ? found : null)
                : before with
                {
                    MismatchedMainMm = found?.MismatchedMainMm,
                };
            if (completed != before)
            {
                changed.Add((source.Id, completed));
            }
        }

        await WriteAsync(connection, changed, cancellation);
    }

    private static async Task<List<Hydrant>> FindAgainAsync(
        NpgsqlConnection connection,
        string network,
        LinkMap map,
        CancellationToken cancellation
    )
    {
        const string Sql = $"""
            SELECT id, ST_X(location::geometry) AS lon, ST_Y(location::geometry) AS lat, named_junction, diameter_mm,
              wanted_network, true AS split, {TapColumns.Names}
            FROM source WHERE kind = 'hydrant' AND NOT placed AND coalesce(wanted_network = @network, true)
            ORDER BY id COLLATE "C"
            """;
        var rows = await connection.QueryAsync(
            new CommandDefinition(Sql, new { network }, commandTimeout: 0, cancellationToken: cancellation),
            (Row row, TapColumns tap) => (Source: row.ToSource(), row.WantedNetwork, Tap: tap),
            splitOn: "split"
        );
        var finder = await FinderAsync(connection, map, rows.Select(row => row.Source), cancellation);
        return [.. rows.Select(row => new Hydrant(row.Source, row.Tap, finder.Find(row.Source, row.WantedNetwork)))];
    }

    private static async Task WriteAsync(
        NpgsqlConnection connection,
        IEnumerable<(string Id, TapColumns Tap)> taps,
        CancellationToken cancellation
    )
    {
        const string Create = $"CREATE TEMP TABLE retapped AS SELECT id, {TapColumns.Names} FROM source WITH NO DATA";
        var update = $"""
            UPDATE source SET ({TapColumns.Names}) = ({SourceStore.Qualified("retapped", TapColumns.Names)})
            FROM retapped WHERE retapped.id = source.id;
            DROP TABLE retapped
            """;
        await connection.RunAsync(Create, null, cancellation);
        await connection.CopyAsync(
            "retapped",
            taps.Select(row => (object?[])[row.Id, .. row.Tap.Cells()]),
            cancellation
        );
        await connection.ExecuteAsync(
            new CommandDefinition(update, commandTimeout: 0, cancellationToken: cancellation)
        );
    }

    private sealed record Hydrant(ListedSource Source, TapColumns Before, FoundTap? Found)
    {
        public TapColumns Now => TapColumns.Of(Found);
    }

    private sealed record Row(
        string Id,
        double Lon,
        double Lat,
        string? NamedJunction,
        double? DiameterMm,
        string? WantedNetwork
    )
    {
        public ListedSource ToSource() =>
            new(0, Id, SourceKind.Hydrant, new MapPoint(Lon, Lat))
            {
                Junction = NamedJunction,
                DiameterMm = DiameterMm,
            };
    }
}
