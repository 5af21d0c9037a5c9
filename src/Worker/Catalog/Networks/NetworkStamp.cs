using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>What the database says a network is just now. A worker's copy is good only if it matches.</summary>
internal sealed record NetworkStamp
{
    public required string Name { get; init; }

    public required int Version { get; init; }

    public required long Generation { get; init; }

    public required string[] ClosedPipes { get; init; }

    public required string[] OpenedPipes { get; init; }

    public static Task<List<NetworkStamp>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ListAsync<NetworkStamp>(
            """
            SELECT name, version, generation,
              ARRAY(SELECT pipe_id FROM pipe_status WHERE network = name AND NOT open ORDER BY pipe_id) AS closed_pipes,
              ARRAY(SELECT pipe_id FROM pipe_status WHERE network = name AND open ORDER BY pipe_id) AS opened_pipes
            FROM network
            """,
            null,
            cancellation
        );
}
