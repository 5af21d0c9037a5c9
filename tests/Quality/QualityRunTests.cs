using System.Globalization;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Quality;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Quality;

public sealed class QualityRunTests
{
    public static TheoryData<int> Seeds => Models.Seeds(20);

    [Fact]
    public void A_village_with_every_kind_of_source_has_EPANETs_age_and_chlorine()
    {
        var text = File.ReadAllText(Paths.InRepository("tests/Quality/village.inp"));
        var network = InpReader.Read(text).Network;
        var run = Start(network, text);
        string[] rows = [.. File.ReadLines(Paths.InRepository("tests/Quality/village.csv")).Skip(1)];

        Assert.Equal(50, rows.Length);
        Assert.All(rows, row =>
        {
            var cells = row.Split(',');
            double Number(int column) => double.Parse(cells[column], CultureInfo.InvariantCulture);

            run.RunTo((long)Number(0) * Timing.HourS);
            Waters.Near(Number(2), run.At(Substance.Age, network.Node(cells[1])), 0.25);
            Waters.Near(Number(3), run.At(Substance.Chlorine, network.Node(cells[1])), 0.005);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_water_is_older_than_the_run_or_has_more_chlorine_than_its_sources(int seed)
    {
        var network = new RandomNetwork(seed, equipped: true).ReadWith("[PATTERNS]|1 0.2 1.8 0 1 3");
        var run = Start(network, "[QUALITY]\nR 0.8\nWell 0.5\n[REACTIONS]\nGlobal Bulk -1\nGlobal Wall -0.5");

        for (var timeS = 1000; timeS < Timing.DayS; timeS += 5000)
        {
            run.RunTo(timeS);
            Assert.All(Values(run, network, Substance.Age), age => Assert.InRange(age, -1e-9, (timeS / 3600.0) + 1e-9));
            Assert.All(Values(run, network, Substance.Chlorine), chlorine => Assert.InRange(chlorine, 0, 0.8 + 1e-9));
        }

        Assert.InRange(run.At(Substance.Chlorine, network.Node("J0")) ?? 0, 0.01, 0.8);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Water_that_is_alike_everywhere_and_does_not_decay_stays_so(int seed)
    {
        var network = new RandomNetwork(seed, equipped: true).ReadWith("[PATTERNS]|1 0.2 1.8 0 1 3");
        var run = Start(network, "[QUALITY]\nA Z 0.3");

        run.RunTo(Timing.DayS);

        Assert.All(Values(run, network, Substance.Chlorine), chlorine => Assert.Equal(0.3, chlorine, 1e-9));
    }

    [Fact]
    public void A_timetable_starts_again_after_the_models_own_days()
    {
        var controls =
            "[JUNCTIONS]|A 0|[PIPES]|Gate J A 9 99 99|[CONTROLS]|LINK Gate CLOSED AT TIME 30|[TIMES]|Duration 48";
        var network = Models.Read(Waters.OnePipe + controls).WithTimetableRepeatedFor(4);
        int[] hours = [29, 31, 49, 77, 79];

        var open = hours.Where(hour => network.Solve(hour * Timing.HourS).Status("Gate") == LinkStatus.Open);

        Assert.Equal([29, 49, 77], open);
    }

    private static QualityRun Start(Network network, string text) =>
        new(
            new HydraulicModel(network),
            Enum.GetValues<Substance>().Select(substance => QualityReader.Read(text, network, substance).Model)
        );

    private static IEnumerable<double> Values(QualityRun run, Network network, Substance substance) =>
        network.Nodes.Select((_, node) => run.At(substance, node)).OfType<double>();
}
