using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>
/// The right to apply the messages whose order matters, which one worker has at a time. A worker may stall with such a
/// message in hand, and wake when another has applied it and its successors. So the database itself checks the turn,
/// with every statement that is sent for the message.
/// </summary>
internal sealed class Turn(NpgsqlDataSource database, long number)
{
    private static readonly AsyncLocal<long?> InForce = new();

    /// <summary>Null while another worker keeps it renewed.</summary>
    public static async Task<Turn?> TryTakeAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var number = await database.FindAsync<long?>(
            """
            UPDATE turn SET number = number + 1, renewed_at = now()
            WHERE number = (
              SELECT number FROM turn
              WHERE renewed_at NOT BETWEEN now() - interval '5 seconds' AND now() + interval '5 seconds'
              FOR UPDATE SKIP LOCKED)
            RETURNING number
            """,
            null,
            cancellation
        );
        return number is null ? null : new Turn(database, number.Value);
    }

    /// <summary>The same statements, which within <see cref="RunAsync"/> fail once the turn has passed on.</summary>
    public static string Guard(string sql) => InForce.Value is { } held ? $"CALL require_turn({held}); {sql}" : sql;

    /// <summary>Guards whatever the work sends through <see cref="Sql"/>.</summary>
    public async Task RunAsync(Func<Task> work)
    {
        InForce.Value = number;
        await work();
    }

    /// <returns>False if it has passed on.</returns>
    public async Task<bool> TryRenewAsync(CancellationToken cancellation) =>
        await database.RunAsync(
            "UPDATE turn SET renewed_at = now() WHERE number = @number",
            new { number },
            cancellation
        ) == 1;

    /// <summary>Spares the next worker the wait for it to lapse.</summary>
    public Task GiveUpAsync(CancellationToken cancellation) =>
        database.RunAsync(
            "UPDATE turn SET renewed_at = '-infinity' WHERE number = @number",
            new { number },
            cancellation
        );
}
