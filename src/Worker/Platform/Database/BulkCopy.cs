using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>Sends a file's rows to PostgreSQL in one stream.</summary>
internal static class BulkCopy
{
    /// <param name="target">A table and its columns. It is SQL, and never a user's text.</param>
    public static async Task CopyAsync(
        this NpgsqlConnection connection,
        string target,
        IEnumerable<object?[]> rows,
        CancellationToken cancellation
    )
    {
        await using var writer = await connection.BeginBinaryImportAsync(
            $"COPY {target} FROM STDIN (FORMAT BINARY)",
            cancellation
        );
        writer.Timeout = Timeout.InfiniteTimeSpan;
        foreach (var row in rows)
        {
            await writer.WriteRowAsync(cancellation, row);
        }

        await writer.CompleteAsync(cancellation);
    }

    public static Point ToPoint(this MapPoint degrees) => new(degrees.X, degrees.Y) { SRID = 4326 };
}
