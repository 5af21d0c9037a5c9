using System.Globalization;
using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Calibration;

public sealed class LoggerFitTests
{
    private const string Day =
        "[TIMES]\nDuration 24:00\nPattern Timestep 3:00\n[PATTERNS]\n1 0.4 0.6 2.5 1.8 1.4 1.6 2.2 1\n";

    private static readonly Network Given = InpReader.Read(GridTown.Text() + Day).Network;
    private static readonly string[] Loggers = [.. GridTown.Hydrants.Where((_, index) => index % 7 == 0)];

    [Fact]
    public void A_throttled_trunk_main_is_found_and_a_logger_at_the_wrong_height_bends_nothing()
    {
        var real = HiddenTown.WithPipes(Given, pipe => pipe.Id == "C3.0" ? pipe with { MinorLoss = 400 } : pipe);
        var readings = Log(real, Loggers, hours: 24);
        var offset = readings.Select(one => one.Site.Id == "J5.6" ? one with { PressureM = one.PressureM + 12 } : one);

        var result = Fit(Given, offset);

        Assert.Equal("C3.0", Assert.Single(result.Suspects, suspect => suspect.IsFitted).LinkId);
        Assert.InRange(MeanErrorM(result.Fitted, readings), 0, 0.15);
        var distrusted = result.Pressures.Where(outcome => outcome.Verdict == EvidenceVerdict.Distrusted);
        Assert.Equal(["J5.6"], distrusted.Select(outcome => outcome.Reading.Site.Id).Distinct());
    }

    [Fact]
    public void A_demand_that_would_empty_the_tank_later_in_the_day_is_given_up()
    {
        // The day's 3,726 m³ leave 4% of the tank's 3,880.
        var text = GridTown.Text().Replace("[RESERVOIRS]\nR 70", "[TANKS]\nR 66 4 0 5 35.14 0") + Day;
        var given = InpReader.Read(text).Network;
        var thirsty = InpReader.Read($"{text}[OPTIONS]\nDemand Multiplier 1.5").Network;

        var result = Fit(given, Log(thirsty, Loggers, hours: 9));

        Assert.Equal(1, result.Values.DemandFactor, 1e-9);
        Assert.InRange(result.Fitted.Solve(23 * Timing.HourS).Pressure("J9.9")!.Value, 30, 60);
    }

    [SkippableFact]
    public void One_day_of_a_real_district_predicts_the_next_three()
    {
        var text = File.ReadAllText(Paths.PublicData("field/exning.inp"));
        var given = InpReader.Read(text).Network;
        var readings = File.ReadLines(Paths.PublicData("field/exning.csv")).Skip(1).Select(Parse).ToList();
        var later = readings.FindAll(reading => reading.TimeS >= Timing.DayS);

        var result = Fit(given, readings.Except(later));

        Assert.InRange(MeanErrorM(given, later), 2, 2.3);
        Assert.InRange(MeanErrorM(InpReader.Read(result.Rewrite(text)).Network, later), 0, 0.5);
    }

    private static LoggedPressure Parse(string line)
    {
        var cells = line.Split(',');
        var hour = long.Parse(cells[1].Split(':')[0], CultureInfo.InvariantCulture);
        return new LoggedPressure(
            new(cells[0], false),
            hour * Timing.HourS,
            double.Parse(cells[2], CultureInfo.InvariantCulture)
        );
    }

    private static List<LoggedPressure> Log(Network real, string[] loggers, int hours)
    {
        var states = Enumerable.Range(0, hours).Select(hour => real.Solve(hour * Timing.HourS));
        return
        [
            .. states.SelectMany(state =>
                loggers.Select(id => new LoggedPressure(new(id, false), state.TimeS, state.Pressure(id)!.Value))
            ),
        ];
    }

    private static CalibrationResult Fit(Network given, IEnumerable<LoggedPressure> readings) =>
        Calibrator.Fit(new TappedNetwork(given, []), new FieldEvidence([], [.. readings]));

    private static double MeanErrorM(Network model, List<LoggedPressure> readings)
    {
        var states = readings
            .Select(one => one.TimeS)
            .Distinct()
            .ToDictionary(timeS => timeS, timeS => model.Solve(timeS));
        return readings.Average(one => Math.Abs(states[one.TimeS].Pressure(one.Site.Id)!.Value - one.PressureM));
    }
}
