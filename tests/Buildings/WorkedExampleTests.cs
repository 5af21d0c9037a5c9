using HydrantDispatch.Solver.ServiceLines;

namespace HydrantDispatch.Tests.Buildings;

/// <summary>
/// The fifteen worked examples (水理計算例) of a Japanese utility's rules for service lines, as figures. The
/// utility read its gradients from charts. Flows are entered as counts wherever its formulas give them.
/// </summary>
public class WorkedExampleTests
{
    private const double Tolerance = 0.03;

    /// <summary>Where an example asks for this at the last tap, it prints the head without it.</summary>
    private const double AtTapM = 3;

    /// <summary>The backflow preventer before each booster.</summary>
    private const double PreventerM = 10;

    private static readonly Dictionary<int, LineSection[]> Examples = new()
    {
        // From the tap inwards, as the example runs.
        [1] =
        [
            Pipe(13, 5.6, 3, 1.8, Lpm(12)),
            Pipe(20, 1, 0, 0, Lpm(12)),
            Pipe(20, 6, 0, 0, Lpm(20)),
            Pipe(20, 9, 7.15, 0.9, Lpm(32)),
        ],
        [2] =
        [
            Pipe(50, 2, 26, 0, null),
            Pipe(75, 43, 40.89, 3, null) with
            {
                EndsAt = LineEnd.Tank,
                DailyM3 = 180,
                Hours = 10,
            },
        ],
        [3] =
        [
            Pipe(40, 8.2, 5.8, 0.9, Dwellings(16)),
            .. Header([0.5, 1, 0.5, 9, 0.5, 0.5, 0.5, 9, 0.5, 1, 0.5, 9, 0.5, 0.5], index => Dwellings(15 - index)),
            Pipe(20, 7.1, 6.15, 3, Lpm(32)),
            Pipe(20, 0.8, 0, 0, Lpm(24)),
            LastTap(3, 1.8),
        ],
        [4] =
        [
            Pipe(40, 4.7, 4.3, 0.9, Residents(64)),
            Pipe(40, 15, 1.5, 0, Residents(32)),
            .. Header([0.5, 1, 0.5, 8, 0.5, 0.5, 0.5, 8, 0.5, 1, 0.5, 8, 0.5, 0.5], index =>
                Residents(30 - (2 * index))
            ),
            Pipe(20, 1.2, 0.15, 0, Lpm(20)),
            Pipe(13, 0.3, 3, 0, Lpm(20)),
            Pipe(20, 5.6, 0, 3, Lpm(20)),
            LastTap(3.3, 1.8),
        ],
        [5] =
        [
            Pipe(20, 3.7, 12.05, 0.9, Lpm(32)),
            Pipe(25, 4.9, 0, 0, Lpm(32)),
            Pipe(25, 0.7, 0.18, 0, Lpm(24)),
            Pipe(20, 11, 0, 7, Lpm(24)),
            Pipe(13, 6.5, 3, 1, Lpm(12)),
        ],
        [6] =
        [
            Pipe(25, 2.7, 1.18, 0.9, Lpm(44)),
            Pipe(20, 1, 10.9, 0, Lpm(44)),
            Pipe(25, 4.9, 0, 0, Lpm(44)),
            Pipe(25, 0.7, 0.18, 0, Lpm(24)),
            Pipe(20, 11, 0, 7, Lpm(24)),
            Pipe(20, 0.5, 0, 0, Lpm(12)),
            Pipe(13, 6, 3, 1, Lpm(12)),
        ],
        [7] =
        [
            Pipe(40, 23.6, 4.3, 0.6, Dwellings(9)),
            Pipe(40, 8.5, 0, 0, Dwellings(6)),
            Pipe(40, 7.2, 12.8, 1.2, Dwellings(3)),
            Pipe(25, 3, 0, 3, Dwellings(2)),
            Pipe(25, 3, 0, 3, Dwellings(1)),
            Pipe(20, 3.3, 6.3, -0.2, Lpm(32)),
            Pipe(20, 5.2, 0, 0, Lpm(20)),
            Pipe(20, 2.1, 0, 0, Lpm(12)),
            LastTap(2.8, 1.5),
        ],
        [8] =
        [
            Pipe(75, 14.6, 7.63, 0.6, Dwellings(48)),
            Pipe(50, 27, 4.59, 0, Dwellings(24)),
            Pipe(50, 16, 0, 0, Dwellings(18)),
            Pipe(50, 16, 0, 0, Dwellings(12)),
            Pipe(40, 19.2, 12.8, 1.2, Dwellings(6)),
            Pipe(40, 3, 0, 3, Dwellings(4)),
            Pipe(25, 3, 0, 3, Dwellings(2)),
            Pipe(20, 3.2, 6.3, -0.2, Lpm(32)),
            Pipe(20, 4.7, 0, 0, Lpm(20)),
            Pipe(20, 2.1, 0, 0, Lpm(12)),
            LastTap(2.8, 1.5),
        ],
        [9] =
        [
            Pipe(50, 21.1, 46.17, 1.7, Lpm(195)),
            Pipe(40, 3, 0, 3, Lpm(144)),
            Pipe(40, 3, 0, 3, Lpm(76)),
            Pipe(25, 8.5, 0.18, -0.3, Lpm(39)),
            Pipe(20, 1.5, 0, 0, Lpm(24)),
            Pipe(20, 7, 0, 0, Lpm(12)),
            Pipe(13, 3.5, 3, 1, Lpm(12)),
        ],
        [10] = [ToBooster(Pipe(50, 30, 10.18, 1.5, Dwellings(30)), boreMm: 46)],
        [11] = [ToBooster(Pipe(50, 12, 36.57, 1.5, Lpm(190)), boreMm: 46)],
        [12] = [Pipe(50, 20, 7.69, 0.6, new(42, Dwellings: 20)), ToBooster(Pipe(40, 8, 1.8, 0.9, Dwellings(20)), 40)],
        [13] = [Pipe(40, 17, 5.8, 0.6, new(32, Dwellings: 10)), ToBooster(Pipe(40, 8, 1.3, 0.9, Dwellings(10)), 40)],

        // The riser is made up. It lies beyond the booster, and so has no part in the head.
        [15] =
        [
            ToBooster(Pipe(50, 30, 10.18, 2, null), boreMm: 46),
            Pipe(50, 30, 0, 25, Dwellings(60)) with
            {
                EndsAt = LineEnd.RoofTank,
                TankM3 = 6,
            },
        ],
    };

    [Theory]
    [InlineData(1, 8.08, 15)]
    [InlineData(3, 11.94, 15)]
    [InlineData(4, 11.97, 15)]
    [InlineData(5, 15.40, 20)]
    [InlineData(6, 16.91, 20)]
    [InlineData(7, 15.28, 20)]
    [InlineData(8, 16.68, 20)]
    [InlineData(9, 15.57, 20)]
    [InlineData(10, 13.75, 15)]
    [InlineData(11, 14.37, 15)]
    [InlineData(12, 13.89, 15)]
    [InlineData(13, 13.62, 15)]
    [InlineData(15, 14.61, 15)]
    public void An_example_needs_the_printed_head_and_passes_as_printed(int example, double printedM, double mainM)
    {
        var sheet = Work(Examples[example]);

        AssertNear(printedM, sheet.RequiredHeadM - Examples[example][^1].EndHeadM);
        Assert.True(sheet.Passes(mainM), $"It needs {sheet.RequiredHeadM} m.");
        Assert.Empty(sheet.Doubts);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void The_examples_that_only_just_pass_fail_on_a_little_less(int example) =>
        Assert.False(Work(Examples[example]).Passes(14.9));

    [Fact]
    public void Example_2_is_5_percent_off_because_its_charts_read_120_and_21_per_mille_for_133_and_21_8()
    {
        var sheet = Work(Examples[2]);
        var (meter, inlet) = (sheet.Rows[0], sheet.Rows[1]);
        SheetRow[] asRead = [meter with { Gradient = 0.120 }, inlet with { Gradient = 0.021 }];

        Assert.Equal(133, meter.Gradient * 1000, tolerance: 0.5);
        Assert.Equal(21.8, inlet.Gradient * 1000, tolerance: 0.05);
        Assert.Equal(8.55, sheet.RequiredHeadM, tolerance: 0.005);
        Assert.Equal(8.12, asRead.Sum(row => row.HeadM), tolerance: 0.005);
        Assert.Equal((300, 90), (inlet.FlowLpm, inlet.TankM3));
        Assert.True(sheet.Passes(15));
    }

    [Theory]
    [InlineData(10, 1.9)]
    [InlineData(11, 1.9)]
    [InlineData(12, 1.9)]
    [InlineData(13, 1.2)]
    [InlineData(15, 1.91)]
    public void A_booster_draws_at_the_printed_velocity(int example, double printedMs) =>
        AssertNear(printedMs, Work(Examples[example]).WorstPath[^1].VelocityMs);

    [Theory]
    [InlineData(null, 1000, 45)]
    [InlineData(35.0, 1667, 35)]
    public void Example_14_sizes_a_roof_tank_and_its_pump(double? givenM3, double printedLpm, double printedM3)
    {
        var riser = Pipe(150, 30, 0, 25, null) with
        {
            EndsAt = LineEnd.RoofTank,
            DailyM3 = 270,
            Hours = 9,
            TankM3 = givenM3,
        };

        var row = Work([riser]).Rows[0];

        Assert.Equal(printedLpm, row.FlowLpm, tolerance: 0.5);
        Assert.Equal(printedM3, row.TankM3!.Value, tolerance: 0.01);
    }

    [Fact]
    public void Example_15_pumps_less_with_its_roof_tank_and_needs_a_wider_pipe_without()
    {
        var narrow = Work([ToBooster(Pipe(50, 30, 10.18, 2, Dwellings(60)), boreMm: 46)]);
        var wide = Work([ToBooster(Pipe(75, 30, 13.63, 2, Dwellings(60)), boreMm: 73)]);

        Assert.Equal(190.4, Work(Examples[15]).FlowLpm, tolerance: 0.1);
        AssertNear(17.63, narrow.RequiredHeadM);
        AssertNear(2.96, narrow.Rows[0].VelocityMs);
        AssertNear(12.87, wide.RequiredHeadM);
        AssertNear(1.18, wide.Rows[0].VelocityMs);
        Assert.Equal((false, false, true), (narrow.Passes(15), narrow.Passes(50), wide.Passes(15)));
    }

    private static void AssertNear(double printed, double found) => Assert.Equal(printed, found, printed * Tolerance);

    /// <summary>The sections follow each other, between points 0, 1, 2 and so on.</summary>
    private static LineSheet Work(LineSection[] chain) =>
        ServiceLine.Calculate([.. chain.Select((pipe, index) => pipe with { From = $"{index}", To = $"{index + 1}" })]);

    private static LineSection Pipe(double mm, double lengthM, double fittingsM, double riseM, WaterUse? use) =>
        new("", "", mm, lengthM)
        {
            FittingsM = fittingsM,
            RiseM = riseM,
            Use = use,
        };

    /// <summary>A pipe of 40 mm from which one dwelling after another branches off.</summary>
    private static IEnumerable<LineSection> Header(double[] lengthsM, Func<int, WaterUse> useOf) =>
        lengthsM.Select((lengthM, index) => Pipe(40, lengthM, 0, 0, useOf(index)));

    private static LineSection LastTap(double lengthM, double riseM) =>
        Pipe(13, lengthM, 3, riseM, new WaterUse(Taps: 1)) with
        {
            EndHeadM = AtTapM,
        };

    private static LineSection ToBooster(LineSection pipe, double boreMm) =>
        pipe with
        {
            EndsAt = LineEnd.Booster,
            DeviceLossM = PreventerM,
            BoreMm = boreMm,
        };

    private static WaterUse Lpm(double flowLpm) => new(flowLpm);

    private static WaterUse Dwellings(int count) => new(Dwellings: count);

    private static WaterUse Residents(int count) => new(Residents: count);
}
