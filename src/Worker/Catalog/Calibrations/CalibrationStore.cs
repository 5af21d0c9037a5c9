using System.Data;
using System.Text.Json;
using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>
/// A calibration is a version of its network that differs from the utility's own only in its values. So the map and
/// the hydrants' taps serve both, and going back is a matter of which version is in use.
/// </summary>
internal sealed class CalibrationStore(NpgsqlDataSource database, string name)
{
    /// <summary>The utility's own version, whether or not a calibration of it is in use, and the evidence.</summary>
    public async Task<(CalibrationInput Input, int Version)> LoadAsync(
        TimeZoneInfo zone,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var (_, version) = await VersionsAsync(connection, cancellation);
        var (inp, durationS, startsOn) = await connection.FindAsync<(string, long?, short?)>(
            "SELECT inp, duration_s, starts_on FROM network_version WHERE name = @name AND version = @version",
            new { name, version },
            cancellation
        );
        var taps = await connection.ListAsync<HydrantTap>(
            """
            SELECT id, tap_junction, tap_pipe, tap_fraction FROM source WHERE network = @name ORDER BY id COLLATE "C"
            """,
            new { name },
            cancellation
        );

        var network = ModelInUse.Parse(inp, durationS);
        var tests = await StoredEvidence.TestsAsync(connection, name, cancellation);
        var loggers = await StoredEvidence.LoggersAsync(connection, name, CalibrationInput.LatestLogged, cancellation);
        var strays = await StoredEvidence.CountStrayTestsAsync(connection, cancellation);
        if (strays > 0)
        {
            Output.Note($"warning: {Words.Count(strays, "flow test")} cannot be used: no hydrant there taps a model");
        }

        // A junction at which something was measured may be gone from this version.
        var junctions = network.Nodes.OfType<Junction>().Select(junction => junction.Id).ToHashSet();
        bool Exists(Site site) => !site.IsJunction || junctions.Contains(site.Id);
        var lost = tests.RemoveAll(test => !Exists(test.Gauge) || !Exists(test.Flowing));
        if (lost > 0)
        {
            Output.Note(
                $"warning: {Words.Count(lost, "flow test")} cannot be used: the model has no such junction now"
            );
        }

        var calendar = new ModelCalendar(network, zone, (DayOfWeek?)startsOn);
        return (new CalibrationInput(inp, network, taps, calendar, tests, loggers), version);
    }

    /// <summary>Stores the fit as the next version and puts it in use. Returns the report as it was stored.</summary>
    public async Task<CalibrationReport> ApplyAsync(
        CalibrationInput input,
        CalibrationResult result,
        CalibrationReport report,
        CancellationToken cancellation
    )
    {
        var inp = result.Rewrite(input.Inp);
        var margins = result.Margins.ToJson();
        var trust = TrustOfPipes(input, margins);

        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var connection = change.Connection;
        var (_, own) = await VersionsAsync(connection, cancellation);
        if (own != report.FromVersion)
        {
            throw new UserException($"nothing was stored: version {own} of '{name}' was imported during the fit");
        }

        var version = await connection.FindAsync<int>(
            "SELECT max(version) + 1 FROM network_version WHERE name = @name",
            new { name },
            cancellation
        );
        var located = await ReportPlaces.LocateAsync(connection, report, cancellation);
        var stored = located with { Version = version, CalibratedAt = DateTimeOffset.UtcNow };
        await connection.RunAsync(
            """
            INSERT INTO network_version (name, version, inp, srid, duration_s, hydrant_spacing_m, starts_on,
              calibrated_from, calibrated_at, margins, branch_loss_m, calibration_report)
            SELECT name, @version, @inp, srid, duration_s, hydrant_spacing_m, starts_on,
              version, @CalibratedAt, @margins::jsonb, @BarrelLossM, @report::jsonb
            FROM network_version WHERE name = @name AND version = @own;
            UPDATE pipe SET trust = known.trust FROM unnest(@pipes, @trusts) AS known (id, trust)
            WHERE network = @name AND pipe.id = known.id
            """,
            new
            {
                name,
                version,
                own,
                inp,
                stored.CalibratedAt,
                margins,
                result.Values.BarrelLossM,
                report = JsonSerializer.Serialize(stored, Output.JsonOptions),
                pipes = trust.Keys.ToArray(),
                trusts = trust.Values.ToArray(),
            },
            cancellation
        );
        await SwitchAsync(change, version, cancellation);
        return stored;
    }

    /// <summary>Puts the utility's own version back in use, and returns its number.</summary>
    public async Task<int> UndoAsync(CancellationToken cancellation)
    {
        await using var change = await CatalogChange.BeginAsync(database, cancellation);
        var (inUse, own) = await VersionsAsync(change.Connection, cancellation);
        if (inUse == own)
        {
            throw new UserException(
                $"there is nothing to undo: version {own} of '{name}', in use, is the utility's own"
            );
        }

        await change.Connection.RunAsync(
            "UPDATE pipe SET trust = NULL WHERE network = @name",
            new { name },
            cancellation
        );
        await SwitchAsync(change, own, cancellation);
        return own;
    }

    /// <summary>What the import of a new model means for the calibration in use; null where none is.</summary>
    public static async Task<string?> FateAsync(
        NpgsqlConnection connection,
        string name,
        CancellationToken cancellation
    )
    {
        var calibrated = await connection.FindAsync<int?>(
            """
            SELECT version FROM network JOIN network_version USING (name, version)
            WHERE name = @name AND calibrated_from IS NOT NULL
            """,
            new { name },
            cancellation
        );
        return calibrated is null
            ? null
            : $"the calibration in version {calibrated} does not carry over, so plans have the wide margins of an "
                + $"untested model again. The evidence is kept: run calibrate --network {name} --apply";
    }

    /// <summary>A pipe is trusted as far as the least trusted point on it.</summary>
    private static Dictionary<string, double> TrustOfPipes(CalibrationInput input, string storedMargins)
    {
        var tapped = new TappedNetwork(input.Network, input.Taps).Network;
        var margins = PressureMargins.FromJson(storedMargins, tapped);
        double TrustOf(Pipe piece) => Math.Min(margins.Trust(piece.From), margins.Trust(piece.To));

        var pipes = tapped.Links.OfType<Pipe>().GroupBy(piece => piece.Id);
        return pipes.ToDictionary(pieces => pieces.Key, pieces => pieces.Min(TrustOf));
    }

    /// <summary>Commits. What describes the version in use describes this one too.</summary>
    private async Task SwitchAsync(CatalogChange change, int version, CancellationToken cancellation)
    {
        await change.Connection.RunAsync(
            """
            UPDATE network
            SET version = @version, described_version = CASE described_version WHEN version THEN @version END
            WHERE name = @name
            """,
            new { name, version },
            cancellation
        );
        await change.CommitAsync([name], cancellation);
    }

    private async Task<(int InUse, int Own)> VersionsAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var networks = await connection.ListAsync<(string Name, int InUse, int Own)>(
            """
            SELECT name, version, coalesce(calibrated_from, version)
            FROM network JOIN network_version USING (name, version) ORDER BY name
            """,
            null,
            cancellation
        );
        var found = networks.Find(network => network.Name == name);
        if (found.Name is null)
        {
            var known = Words.Some(networks.Select(network => Words.Quote(network.Name)).DefaultIfEmpty("none"));
            throw new UserException($"there is no network {Words.Quote(name)}; those stored are: {known}");
        }

        return (found.InUse, found.Own);
    }
}
