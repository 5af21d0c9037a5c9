using System.Data;
using Dapper;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

internal static class Postgres
{
    /// <summary>
    /// With these, the server lets go of a client that has lost its power or its link, and of its locks.
    /// </summary>
    private const string ServerOptions =
        "-c jit=off -c tcp_keepalives_idle=10 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=4";

    /// <summary>They suit short, repeated queries. The user's own values win.</summary>
    private static readonly (string Key, string Value)[] Defaults =
    [
        ("Max Auto Prepare", "64"),
        ("Timeout", "5"),
        ("TCP Keepalive Time", "10"),
        ("TCP Keepalive Interval", "2"),
        ("Options", ServerOptions),
        ("GSS Encryption Mode", "Disable"),
    ];

    /// <summary>Hosts are tried one after another, so a silent one holds up the search for the primary.</summary>
    private static readonly (string Key, string Value)[] SeveralHostsDefaults =
    [
        ("Target Session Attributes", "read-write"),
        ("Timeout", "3"),
    ];

    private static readonly (string Key, string Value)[] WorkerDefaults =
    [
        // A worker neither waits without end for one that has stalled, nor keeps its rows if it stalls itself.
        ("Options", $"{ServerOptions} -c lock_timeout=20s -c idle_in_transaction_session_timeout=2min"),
        // Npgsql would try a dead host again every ten seconds, with a fire waiting. DatabaseWatch tells it when to.
        ("Host Recheck Seconds", $"{int.MaxValue}"),
    ];

    /// <summary>Brings the schema up to date and returns the connection pool.</summary>
    public static async Task<NpgsqlDataSource> OpenAsync(IConfiguration settings, CancellationToken cancellation)
    {
        await Migrator.RunAsync(settings, cancellation);
        return CreatePool(settings);
    }

    /// <summary>
    /// The pool alone. It must not connect before the migrations have run, or it will not know PostGIS's types.
    /// </summary>
    public static NpgsqlDataSource CreatePool(IConfiguration settings) => CreatePool(ConnectionSettings(settings));

    /// <summary>The same, for a process that runs a <see cref="DatabaseWatch"/>.</summary>
    public static NpgsqlDataSource CreateWorkerPool(IConfiguration settings) =>
        CreatePool(Read(settings, [.. WorkerDefaults, .. Defaults]));

    public static NpgsqlConnectionStringBuilder ConnectionSettings(IConfiguration settings) => Read(settings, Defaults);

    public static bool HasSeveralHosts(NpgsqlConnectionStringBuilder connection) =>
        connection.Host?.Contains(',', StringComparison.Ordinal) == true;

    /// <summary>
    /// Commits a write that changes no table. When it returns, a synchronous standby has everything committed before.
    /// </summary>
    public static Task ProveWritableAsync(this NpgsqlDataSource database, CancellationToken cancellation) =>
        database.RunAsync(
            "DELETE FROM outbox WHERE false; SELECT FROM pg_logical_emit_message(true, 'hydrant-dispatch', '')",
            null,
            cancellation
        );

    /// <summary>Waits for a lock that is held until the connection's transaction ends.</summary>
    public static Task LockAsync(this NpgsqlConnection connection, AdvisoryLock key, CancellationToken cancellation) =>
        connection.ExecuteAsync(
            new CommandDefinition(
                "SELECT pg_advisory_xact_lock(@key)",
                new { key = (long)key },
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );

    private static NpgsqlDataSource CreatePool(NpgsqlConnectionStringBuilder connection)
    {
        DefaultTypeMap.MatchNamesWithUnderscores = true;

        // Dapper would otherwise pass a time with its offset, which Npgsql refuses.
        SqlMapper.RemoveTypeMap(typeof(DateTimeOffset));
        SqlMapper.RemoveTypeMap(typeof(DateTimeOffset?));
        SqlMapper.AddTypeHandler(new InstantHandler());
        SqlMapper.AddTypeMap(typeof(Point), DbType.Object);
        SqlMapper.AddTypeMap(typeof(Geometry), DbType.Object);

        var builder = new NpgsqlDataSourceBuilder(connection.ConnectionString);
        builder.UseNetTopologySuite();
        return builder.Build();
    }

    private static NpgsqlConnectionStringBuilder Read(IConfiguration settings, (string Key, string Value)[] defaults)
    {
        try
        {
            var builder = new NpgsqlConnectionStringBuilder(settings.RequireConnectionString("Postgres"));
            foreach (var (key, value) in HasSeveralHosts(builder) ? [.. SeveralHostsDefaults, .. defaults] : defaults)
            {
                if (!builder.ShouldSerialize(key))
                {
                    builder[key] = value;
                }
            }

            return builder;
        }
        catch (ArgumentException error)
        {
            throw new UserException(
                "ConnectionStrings__Postgres is not an Npgsql connection string, "
                    + "such as Host=localhost;Database=hydrants;Username=dispatch",
                error
            );
        }
    }

    private sealed class InstantHandler : SqlMapper.TypeHandler<DateTimeOffset>
    {
        public override DateTimeOffset Parse(object value) => new((DateTime)value, TimeSpan.Zero);

        public override void SetValue(IDbDataParameter parameter, DateTimeOffset value) =>
            parameter.Value = value.ToUniversalTime();
    }
}
