using DbUp;
using DbUp.Engine;
using HydrantDispatch.Worker.Platform.Cli;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>Brings the schema up to date, while other workers may be answering fires.</summary>
internal static class Migrator
{
    private const int MostTries = 10;

    private const string LimitSilence =
        $"SET LOCAL idle_in_transaction_session_timeout = '{PlanningLockHolder.LongestSilence}'";

    public static async Task RunAsync(IConfiguration settings, CancellationToken cancellation)
    {
        var unpooled = Postgres.ConnectionSettings(settings);
        unpooled.Pooling = false;
        unpooled.MaxAutoPrepare = 0;

        await using var guard = await OpenGuardAsync(unpooled, cancellation);
        await using var transaction = await guard.BeginTransactionAsync(cancellation);
        await guard.RunAsync(LimitSilence, null, cancellation);
        await guard.LockAsync(AdvisoryLock.Migrations, cancellation);

        var error = Upgrade(unpooled);
        for (var tries = 1; tries < MostTries && IsTableBusy(error); tries++)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            error = Upgrade(unpooled);
        }

        if (error is not null)
        {
            throw error is NpgsqlException { IsTransient: true }
                ? error
                : new UserException($"the database's schema could not be brought up to date: {error.Message}", error);
        }
    }

    /// <summary>It only holds the lock, and shows each second that this process has not stalled.</summary>
    private static async Task<NpgsqlConnection> OpenGuardAsync(
        NpgsqlConnectionStringBuilder unpooled,
        CancellationToken cancellation
    )
    {
        var pulsing = new NpgsqlConnectionStringBuilder(unpooled.ConnectionString) { KeepAlive = 1 };
        var guard = new NpgsqlConnection(pulsing.ConnectionString);
        try
        {
            await guard.OpenAsync(cancellation);
            return guard;
        }
        catch (NpgsqlException error) when (error is not PostgresException && Postgres.HasSeveralHosts(unpooled))
        {
            throw new NpgsqlException($"no primary was found: {await DatabaseHosts.DescribeAsync(unpooled)}", error);
        }
    }

    private static bool IsTableBusy(Exception? error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable };

    private static Exception? Upgrade(NpgsqlConnectionStringBuilder unpooled) =>
        DeployChanges
            .To.PostgresqlDatabase(unpooled.ConnectionString)
            .WithScriptsEmbeddedInAssembly(typeof(Migrator).Assembly, name =>
                name.EndsWith(".sql", StringComparison.Ordinal)
            )
            .WithPreprocessor(new WithLimits())
            .JournalToPostgresqlTable("public", "migration")
            .WithVariablesDisabled()
            .WithTransactionPerScript()
            .LogToNowhere()
            .Build()
            .PerformUpgrade()
            .Error;

    /// <summary>
    /// Fires queue behind a script that has a table locked, and also behind one that waits to lock it.
    /// </summary>
    private sealed class WithLimits : IScriptPreprocessor
    {
        public string Process(string contents) => $"{LimitSilence}; SET LOCAL lock_timeout = '2s';\n{contents}";
    }
}
