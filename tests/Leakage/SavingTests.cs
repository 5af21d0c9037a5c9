using System.Text;
using System.Text.Json;
using HydrantDispatch.Solver.Leakage;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Leakage;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Leakage;

public sealed class SavingTests
{
    private const double TargetM = 0.3 * NightTest.MetresPerMegapascal;

    /// <summary>Worked apart from the program: Qc = Q0 (0.3 / P0)^2.7, and the saving Q0 - Qc.</summary>
    [Theory]
    [InlineData(1000, 0.40, 459.902, 540.098, "WorthActing")]
    [InlineData(100, 0.33, 77.311, 22.689, "WorthActing")]
    [InlineData(99, 0.33, 76.538, 22.462, "LittleLeakage")]
    [InlineData(1000, 0.325, 805.642, 194.358, "LittleGain")]
    [InlineData(500, 0.28, 602.380, -102.380, "NotAboveTarget")]
    public void The_saving_is_the_papers_equations_5_and_6(
        double q0,
        double p0,
        double qc,
        double saving,
        string verdict
    )
    {
        var file = LeakageFileTests.Read(FormattableString.Invariant($"area,leakage_m3d,pressure_mpa\nA,{q0},{p0}"));

        var row = Assert.Single(new SavingStudy(new Town(), null, TargetM, 2.7).Run(file));

        Assert.Equal(qc, row.LeakageAtTargetM3d!.Value, 0.001);
        Assert.Equal(saving, row.SavingM3d!.Value, 0.001);
        Assert.Equal(verdict, row.Verdict.ToString());
        Assert.Equal((null, null, null), (row.WouldFail, row.FailAlready, row.SafeSavingM3d));
    }

    [Fact]
    public void Each_area_takes_the_best_pressure_that_it_has_and_says_what_it_lacks()
    {
        var town = new Town
        {
            Logged = [new(new(50, 50), 40), new(new(60, 50), 44)],
            Modelled = [new(new(50, 50), 60), new(new(150, 50), 50), new(new(250, 50), 55)],
        };
        var file = LeakageFileTests.Read(
            "area,x,y,leakage_m3d\n,1,1,70\n,2,2,50\nE1N0,,,10\n,350,1,30\nElsewhere,,,9",
            inDegrees: false
        );
        var study = new SavingStudy(town, new Squares(100, 100), TargetM: 21, Exponent: 1);

        Assert.Equal(
            [
                ("E0N0", PressureOrigin.Logged, 120, 60, SavingVerdict.WorthActing),
                ("E1N0", PressureOrigin.Modelled, 10, 5.8, SavingVerdict.LittleLeakage),
                ("E2N0", PressureOrigin.Modelled, null, null, SavingVerdict.NoKnownLeakage),
                ("E3N0", null, 30, null, SavingVerdict.NoPressure),
                ("Elsewhere", null, 9, null, SavingVerdict.NoPressure),
            ],
            study
                .Run(file)
                .Select(row => (row.Area, row.PressureFrom, Round(row.LeakageM3d), Round(row.SavingM3d), row.Verdict))
        );
        Assert.Equal("line 6: the map has no area 'Elsewhere'", Assert.Single(file.Remarks.Problems).ToString());
        Assert.Equal(60, (study with { Only = PressureOrigin.Modelled }).Run(file)[0].PressureM);
        Assert.Throws<UserException>(() => study.Run(LeakageFileTests.Read("area,leakage_m3d\nElsewhere,9")));
    }

    [Fact]
    public void Hydrants_that_fail_already_or_are_unchecked_are_told_apart_and_set_no_limit()
    {
        static TownHydrant Solved(string id, double? residualM) =>
            new(id, default, new Policy()) { Headroom = new Headroom(id, residualM, FloorM: 10) };

        TownHydrant[] hydrants =
        [
            Solved("strong", 35),
            Solved("fair", 25),
            Solved("weak", 20),
            Solved("failing", 9),
            Solved("cut off", null),
            new("unchecked", default, new Policy()),
        ];

        var row = new AreaSaving("A") { PressureM = 50, LeakageM3d = 1000 }.At(targetM: 30, exponent: 1, hydrants);

        Assert.Equal(["weak", "fair"], row.WouldFail!);
        Assert.Equal(["failing", "cut off"], row.FailAlready!);
        Assert.Equal((5, 1), (row.HydrantsChecked, row.HydrantsUnchecked));
        Assert.Equal((40.01, "weak", 199.8), (row.LowestPressureM, row.LimitingHydrant, Round(row.SafeSavingM3d)));
    }

    [Theory]
    [InlineData("jis-1km", "53394611")]
    [InlineData("jis-500m", "533946113")]
    [InlineData("jis-250m", "5339461132")]
    public void Tokyo_station_is_in_its_standard_square(string size, string code)
    {
        var squares = SquareSize.Parse(size, new Town());

        Assert.Equal(code, squares.NameAt(new MapPoint(139.767125, 35.681236)));
        Assert.True(squares.OutlineOf(code).Contains(new Point(139.767125, 35.681236)));
        Assert.Equal(code, JisSquares.Of([code])!.Find(code.Insert(4, "-")));
        Assert.Null(squares.NameAt(new MapPoint(-0.1, 51.5)));
    }

    [Fact]
    public void The_files_keep_text_as_text_and_the_unknown_as_unknown()
    {
        var file = LeakageFileTests.Read("mesh,leakage_m3d,pressure_m\n53394611,100,60\n=1+1,5,");
        var squares = new JisSquares(halvings: 0);
        var rows = new SavingStudy(new Town(), squares, TargetM: 30, Exponent: 1).Run(file);
        using var csv = new MemoryStream();

        SavingFiles.WriteCsv(csv, rows);
        var features = JsonSerializer.SerializeToNode(SavingFiles.GeoJson(squares, rows), Output.JsonOptions)![
            "features"
        ]!;

        Assert.Equal(
            ["53394611,worth-acting,60,stated,100,0.5,50,50,0,0,,,,,", "'=1+1,no-pressure,,,5,,,,0,0,,,,,"],
            Encoding.UTF8.GetString(csv.ToArray()).TrimEnd().Split('\n', StringSplitOptions.TrimEntries)[1..]
        );
        Assert.Equal(
            "[[[139.7625,35.675],[139.775,35.675],[139.775,35.68333333],[139.7625,35.68333333],[139.7625,35.675]]]",
            features[0]!["geometry"]!["coordinates"]!.ToJsonString()
        );
        Assert.Equal(50, (double)features[0]!["properties"]!["savingM3d"]!);
        Assert.Null(features[1]!["geometry"]);
        Assert.Null(features[1]!["properties"]!["savingM3d"]);
    }

    private static double? Round(double? figure) => figure is { } known ? Math.Round(known, 6) : null;
}
