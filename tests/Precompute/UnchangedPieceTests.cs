using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Precompute;

namespace HydrantDispatch.Tests.Precompute;

/// <summary>A night keeps the pieces that cannot have changed, and no others.</summary>
public class UnchangedPieceTests
{
    private enum Redone
    {
        None,
        Some,
        All,
    }

    [Fact]
    public async Task A_night_redoes_what_has_changed_and_finds_what_a_forced_one_does()
    {
        await using var service = await Street.DeployAsync();
        Assert.Equal(Redone.All, await NightAsync(service));
        Assert.Equal(Redone.None, await CheckedNightAsync(service));

        await service.Client.SendAsync(
            Exchanges.HydrantStatusChanged,
            new HydrantStatusChanged { HydrantId = "H47", InService = false }
        );
        await service.UntilAsync("EXISTS (SELECT FROM source_state WHERE NOT in_service)");
        Assert.Equal(Redone.Some, await CheckedNightAsync(service));

        await service.ImportHydrantsAsync(Street.Csv.Replace(",,20\n", ",,80\n"));
        Assert.NotEqual(Redone.None, await CheckedNightAsync(service));

        await service.Client.SendAsync(
            Exchanges.PipeStatusChanged,
            new PipeStatusChanged
            {
                Network = "town",
                PipeId = "Last",
                Open = false,
            }
        );
        await service.UntilAsync("EXISTS (SELECT FROM pipe_status)");
        Assert.Equal(Redone.All, await CheckedNightAsync(service));
        Assert.Equal(Redone.None, await NightAsync(service));

        await service.ImportNetworkAsync(Street.Inp(headM: 40));
        Assert.Equal(Redone.All, await NightAsync(service));
    }

    [Fact]
    public void Settings_streets_and_populations_count_as_changes()
    {
        var piece = new Piece
        {
            District = "town",
            NetworksJson = "[]",
            SourcesOut = [],
        };
        var policy = new Policy();

        string[] digests =
        [
            PieceInputs.CatalogOf(piece, policy),
            PieceInputs.CatalogOf(piece with { StreetStamp = 1 }, policy),
            PieceInputs.CatalogOf(piece with { Population = 9000 }, policy),
            PieceInputs.CatalogOf(piece, policy with { ThresholdM = 14 }),
            PieceInputs.CatalogOf(piece, policy with { HoseLossM = 9 }),
        ];

        Assert.Distinct(digests);
        Assert.Equal(digests[0], PieceInputs.CatalogOf(piece with { Id = 2, RunId = 2 }, new Policy()));
    }

    [Fact]
    public void A_pump_that_is_out_differs_from_one_that_is_only_at_rest()
    {
        var network = Models.Read(
            "[JUNCTIONS]|H 0|[RESERVOIRS]|R 5|[TANKS]|T 40 4 0 5 8 0|[PIPES]|P T H 300 150 110|[PUMPS]|Lift R H HEAD c|"
                + "[CURVES]|c 30 45|[STATUS]|Lift Closed|[CONTROLS]|LINK Lift OPEN IF NODE T BELOW 3.9"
        );

        Assert.Equal(network.Solve().Digest, network.Solve().Digest);
        Assert.NotEqual(network.Solve().Digest, network.WithLinksShut(new HashSet<string> { "Lift" }).Solve().Digest);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 7)]
    [InlineData(7, 7)]
    [InlineData(8, 14)]
    public void The_night_takes_a_calibration_to_be_as_old_as_at_the_end_of_the_week(int days, int atPeak)
    {
        var network = Models.Read("[RESERVOIRS]|R 40|[JUNCTIONS]|H 0|[PIPES]|P R H 300 150 110");
        var calibration = new CalibrationInUse(DateTimeOffset.UnixEpoch, PressureMargins.Uncalibrated, null);
        var usual = new UsualSupply(network, TimeZoneInfo.Utc, null, default);
        var loaded = new LoadedNetwork(
            new TappedNetwork(network, []),
            usual,
            new Terrain(network, _ => null),
            calibration
        );
        var now = calibration.At.AddDays(days);

        Assert.Equal(days, loaded.MarginDaysAt(new SupplyMoment(now)));
        Assert.Equal(atPeak, loaded.MarginDaysAt(new SupplyMoment(now, AtPeak: true)));
    }

    /// <summary>A night, and then a forced one that must find the same.</summary>
    private static async Task<Redone> CheckedNightAsync(Deployment service)
    {
        // What is worse than in the night before differs between the two.
        var selectRows = NightlyRunTests.EverythingFound.Replace("summary)", "summary - 'worse')");
        var redone = await NightAsync(service);
        var found = await service.QueryAsync<string>(selectRows);

        Assert.Equal(Redone.All, await NightAsync(service, "--force"));
        Assert.Equal(await service.QueryAsync<string>(selectRows), found);
        return redone;
    }

    private static async Task<Redone> NightAsync(Deployment service, params string[] options)
    {
        await service.RunAsync(["precompute", "--wait", .. options]);
        var kept = await service.QueryAsync<bool>(
            "SELECT kept FROM nightly_piece JOIN latest_result result ON result.id = result_id"
        );
        var whereAnyIsKept = kept.All(isKept => isKept) ? Redone.None : Redone.Some;
        return kept.Any(isKept => isKept) ? whereAnyIsKept : Redone.All;
    }
}
