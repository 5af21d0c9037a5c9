using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>Keeps the latest measured level of each tank, and state of each pump.</summary>
internal sealed partial class ReadingStore(NpgsqlDataSource database, NetworkCache networks, ILogger<ReadingStore> log)
{
    /// <summary>
    /// A time in the future counts as now. A pump's run of readings is broken by another state, or by silence.
    /// </summary>
    private const string Upsert = """
        INSERT INTO tank_reading AS old (network, tank_id, level_m, measured_at, measured_by)
        SELECT @Network, id, level_m, least(@MeasuredAt::timestamptz, now()), @by
        FROM unnest(@tankIds, @levels) AS tank (id, level_m) ORDER BY id
        ON CONFLICT (network, tank_id) DO UPDATE
        SET level_m = excluded.level_m, measured_at = excluded.measured_at, measured_by = excluded.measured_by
        WHERE excluded.measured_at >= old.measured_at;

        INSERT INTO pump_reading AS old (network, pump_id, running, since, measured_at, measured_by)
        SELECT @Network, id, running, at, at, @by
        FROM unnest(@pumpIds, @running) AS pump (id, running), least(@MeasuredAt::timestamptz, now()) AS at ORDER BY id
        ON CONFLICT (network, pump_id) DO UPDATE
        SET running = excluded.running, measured_at = excluded.measured_at, measured_by = excluded.measured_by,
          since = CASE
            WHEN old.running = excluded.running AND old.measured_at > excluded.measured_at - interval '6 hours'
            THEN old.since ELSE excluded.since END
        WHERE excluded.measured_at >= old.measured_at;

        UPDATE recheck SET prompts = prompts + 1
        """;

    /// <summary>Stores all of it or, where any reading is doubtful, nothing.</summary>
    /// <exception cref="InvalidMessageException">
    /// It names what the model does not have, or a level that cannot be.
    /// </exception>
    public async Task RecordWholeAsync(SupplyMeasured measured, string by, CancellationToken cancellation)
    {
        var (_, doubts) = await SiftAsync(measured, cancellation);
        if (doubts.Count > 0)
        {
            throw new InvalidMessageException(doubts);
        }

        await StoreAsync(measured, by, cancellation);
    }

    /// <summary>Stores what is sound, and logs the rest: one broken gauge must not hide the others' news.</summary>
    public async Task RecordSoundAsync(SupplyMeasured measured, string by, CancellationToken cancellation)
    {
        var (sound, doubts) = await SiftAsync(measured, cancellation);
        doubts.ForEach(doubt => LogPassedOver(log, measured.Network, doubt.Field, doubt.Message));
        await StoreAsync(sound, by, cancellation);
    }

    private static (SupplyMeasured Sound, List<FieldError> Doubts) Sift(SupplyMeasured measured, Network model)
    {
        var tanks = model.Nodes.OfType<Tank>().ToDictionary(tank => tank.Id);
        var pumps = model
            .Links.Where(link => LinkKinds.KindOf(link) == LinkKind.Pump)
            .Select(link => link.Id)
            .ToHashSet();

        List<FieldError> doubts = [];
        List<TankLevel> levels = [];
        foreach (var (index, level) in measured.Tanks.Index())
        {
            if (!tanks.TryGetValue(level.TankId, out var tank))
            {
                doubts.Add(
                    new FieldError($"tanks[{index}].tankId", $"names '{level.TankId}', which is no tank of the model")
                );
            }
            else if (!tank.CouldHold(level.LevelM))
            {
                var cause = $"is far over the top of '{tank.Id}'; give metres above the tank's floor";
                doubts.Add(new FieldError($"tanks[{index}].levelM", cause));
            }
            else
            {
                levels.Add(level);
            }
        }

        foreach (var (index, pump) in measured.Pumps.Index().Where(pump => !pumps.Contains(pump.Item.PumpId)))
        {
            doubts.Add(
                new FieldError($"pumps[{index}].pumpId", $"names '{pump.PumpId}', which is no pump of the model")
            );
        }

        return (
            measured with
            {
                Tanks = levels,
                Pumps = [.. measured.Pumps.Where(pump => pumps.Contains(pump.PumpId))],
            },
            doubts
        );
    }

    private async Task<(SupplyMeasured Sound, List<FieldError> Doubts)> SiftAsync(
        SupplyMeasured measured,
        CancellationToken cancellation
    )
    {
        NetworkStamp? stamp;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            var stamps = await NetworkStamp.ListAsync(connection, cancellation);
            stamp = stamps.Find(network => network.Name == measured.Network);
        }

        var loaded = stamp is null ? null : await networks.GetAsync(stamp).WaitAsync(cancellation);
        return loaded is null
            ? (
                measured with
                {
                    Tanks = [],
                    Pumps = [],
                },
                [new FieldError("network", "names no network whose model is in use")]
            )
            : Sift(measured, loaded.Tapped.Untapped);
    }

    private Task<int> StoreAsync(SupplyMeasured measured, string by, CancellationToken cancellation)
    {
        var values = new
        {
            measured.Network,
            measured.MeasuredAt,
            by,
            tankIds = measured.Tanks.Select(tank => tank.TankId).ToArray(),
            levels = measured.Tanks.Select(tank => tank.LevelM).ToArray(),
            pumpIds = measured.Pumps.Select(pump => pump.PumpId).ToArray(),
            running = measured.Pumps.Select(pump => pump.Running).ToArray(),
        };
        return database.RunAsync(Upsert, values, cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Passed over a measurement of network {Network}: {Field} {Cause}")]
    private static partial void LogPassedOver(ILogger log, string network, string? field, string cause);
}
