using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>What one file of streets brought.</summary>
internal sealed record StoredMap
{
    public required int Id { get; init; }

    public required string Name { get; init; }

    public string? Credit { get; init; }

    public required double LengthM { get; init; }

    public required Geometry Box { get; init; }

    public required DateTimeOffset ImportedAt { get; init; }

    public static double LengthMOf(DrawnMap map) =>
        map.Lines.Where(line => line.Traits.Kind is not null).Sum(line => line.LengthM);

    public static Task<List<StoredMap>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ListAsync<StoredMap>(
            "SELECT id, name, credit, length_m, box, imported_at FROM street_map ORDER BY name",
            null,
            cancellation
        );
}
