using System.Data;
using Dapper;
using DbUp;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

internal static class Postgres
{
    /// <summary>They suit short, repeated queries. The user's own values win.</summary>
    private static readonly (string Key, string Value)[] Defaults =
    [
        ("Max Auto Prepare", "64"),
        ("Timeout", "5"),
        ("Options", "-c jit=off"),
        ("GSS Encryption Mode", "Disable"),
    ];

    /// <summary>Brings the schema up to date and returns the connection pool.</summary>
    public static async Task<NpgsqlDataSource> OpenAsync(IConfiguration settings, CancellationToken cancellation)
    {
        await MigrateAsync(settings, cancellation);
        return CreatePool(settings);
    }

    /// <summary>
    /// The pool alone. It must not connect before the migrations have run, or it will not know PostGIS's types.
    /// </summary>
    public static NpgsqlDataSource CreatePool(IConfiguration settings)
    {
        DefaultTypeMap.MatchNamesWithUnderscores = true;

        // Dapper would otherwise pass a time with its offset, which Npgsql refuses.
        SqlMapper.RemoveTypeMap(typeof(DateTimeOffset));
        SqlMapper.RemoveTypeMap(typeof(DateTimeOffset?));
        SqlMapper.AddTypeHandler(new InstantHandler());
        SqlMapper.AddTypeMap(typeof(Point), DbType.Object);
        SqlMapper.AddTypeMap(typeof(Geometry), DbType.Object);

        var builder = new NpgsqlDataSourceBuilder(ConnectionString(settings));
        builder.UseNetTopologySuite();
        return builder.Build();
    }

    public static async Task MigrateAsync(IConfiguration settings, CancellationToken cancellation)
    {
        var unpooled = new NpgsqlConnectionStringBuilder(ConnectionString(settings))
        {
            Pooling = false,
            MaxAutoPrepare = 0,
        }.ConnectionString;
        await using var guard = new NpgsqlConnection(unpooled);
        await guard.OpenAsync(cancellation);
        await using var transaction = await guard.BeginTransactionAsync(cancellation);
        await guard.LockAsync(AdvisoryLock.Migrations, cancellation);

        var migrator = DeployChanges
            .To.PostgresqlDatabase(unpooled)
            .WithScriptsEmbeddedInAssembly(typeof(Postgres).Assembly, name =>
                name.EndsWith(".sql", StringComparison.Ordinal)
            )
            .JournalToPostgresqlTable("public", "migration")
            .WithVariablesDisabled()
            .WithTransactionPerScript()
            .LogToNowhere()
            .Build();
        var upgrade = migrator.PerformUpgrade();
        if (upgrade.Error is NpgsqlException { IsTransient: true } transient)
        {
            throw transient;
        }

        if (!upgrade.Successful)
        {
            var message = $"the database's schema could not be brought up to date: {upgrade.Error!.Message}";
            throw new UserException(message, upgrade.Error);
        }
    }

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

    private static string ConnectionString(IConfiguration settings)
    {
        try
        {
            var builder = new NpgsqlConnectionStringBuilder(settings.RequireConnectionString("Postgres"));
            foreach (var (key, value) in Defaults)
            {
                if (!builder.ShouldSerialize(key))
                {
                    builder[key] = value;
                }
            }

            return builder.ConnectionString;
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
