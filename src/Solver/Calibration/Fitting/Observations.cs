namespace HydrantDispatch.Solver.Calibration.Fitting;

/// <summary>
/// Turns evidence into what is fitted, and says how good each figure is expected to be. The work grows with the
/// cube of their number, so a great deal of evidence is thinned.
/// </summary>
internal sealed class Observations
{
    /// <summary>A pressure gauge, read in the street.</summary>
    public const double GaugeM = 0.4;

    /// <summary>A gauge, its height against the model's elevation, and the day's tank levels and demand.</summary>
    public const double LevelM = 0.8;

    /// <summary>A flow that is good to 5% gives a drop that is good to this share.</summary>
    public const double DropShare = 0.1;

    /// <summary>What a model misses from one hour to the next.</summary>
    private const double SwingM = 0.3;

    // What a year adds to the errors of a level and of a drop, as the town moves on.
    private const double LevelPerYearM = 0.2;
    private const double DropSharePerYear = 0.04;

    private const int MostTests = 1500;
    private const int MostStatics = 300;
    private const int MostLogged = 800;
    private const int MostPerLogger = 48;
    private const int LeastPerLogger = 4;

    private readonly Dictionary<Gauging, int> _numbers = [];
    private readonly List<Gauging> _gaugings = [];
    private readonly List<Observation> _all = [];
    private readonly Dictionary<int, int> _staticOfDrop = [];

    public Observations(SitedEvidence evidence)
    {
        AddTests(evidence.Tests);

        var loggers = evidence.Pressures.GroupBy(pressure => pressure.Reading.Site).ToList();
        var fitted = Evenly(loggers, MostLogged / LeastPerLogger);
        foreach (var logger in fitted)
        {
            // Taken evenly by pressure, they come from quiet hours and busy ones alike.
            var byPressure = logger.OrderBy(sited => sited.Reading.PressureM).ToList();
            AddLogger(logger.Key, Evenly(byPressure, Math.Min(MostLogged / fitted.Count, MostPerLogger)));
        }
    }

    public IReadOnlyList<Observation> All => _all;

    /// <summary>By a drop's place among them: that of its test's static pressure, if it is fitted.</summary>
    public IReadOnlyDictionary<int, int> StaticOfDrop => _staticOfDrop;

    /// <summary>What their terms refer to.</summary>
    public IReadOnlyList<Gauging> Gaugings => _gaugings;

    /// <summary>How far a test's residual pressure lay under its static one, or else under the model's.</summary>
    public static Observation DropOf(SitedTest sited, int still, int flowing)
    {
        var test = sited.Test;
        var dropM = (test.StaticM ?? sited.GivenStaticM) - test.ResidualM;
        var fromFlowM = dropM * double.Hypot(DropShare, DropSharePerYear * Years(test.Age));
        var fromGaugesM = double.Hypot(GaugeM, test.StaticM is null ? LevelNoiseM(test.Age) : GaugeM);
        var noiseM = double.Hypot(fromFlowM, fromGaugesM);
        return test.StaticM is null
            ? new Observation(ObservationKind.Drop, sited, [(flowing, -1)], dropM, noiseM, sited.GivenStaticM)
            : new Observation(ObservationKind.Drop, sited, [(still, 1), (flowing, -1)], dropM, noiseM);
    }

    private void AddTests(IReadOnlyList<SitedTest> tests)
    {
        // Every hydrant's newest test goes before any hydrant's second.
        var byHydrant = tests.OrderBy(sited => sited.Test.Age).GroupBy(sited => sited.Still.Node);
        var ranked = byHydrant.SelectMany(ofHydrant => ofHydrant.Index()).OrderBy(test => test.Index);
        var fitted = ranked.Take(MostTests).Select(test => test.Item).ToList();
        foreach (var sited in fitted)
        {
            _all.Add(DropOf(sited, Number(sited.Still), Number(sited.Flowing)));
        }

        var statics = Evenly([.. fitted.Where(sited => sited.Test.StaticM is not null)], MostStatics);
        var repeats = statics.CountBy(sited => sited.Still.Node).ToDictionary();
        foreach (var sited in statics)
        {
            // Tests of one hydrant share its elevation, so together they count as one.
            var noiseM = LevelNoiseM(sited.Test.Age) * Math.Sqrt(repeats[sited.Still.Node]);
            var measuredM = sited.Test.StaticM!.Value;
            _staticOfDrop[fitted.IndexOf(sited)] = _all.Count;
            _all.Add(new Observation(ObservationKind.Static, sited, [(Number(sited.Still), 1)], measuredM, noiseM));
        }
    }

    /// <summary>The level is the mean of the middle half, which leaves out spikes and dropouts.</summary>
    /// <param name="readings">By rising pressure.</param>
    private void AddLogger(LoggerSite site, List<SitedPressure> readings)
    {
        var trimmed = readings.Count / 4;
        var middle = readings[trimmed..^trimmed];
        var levelM = middle.Average(sited => sited.Reading.PressureM);
        var level = middle.Select(sited => (Gauging: Number(sited.Gauging), Weight: 1.0 / middle.Count)).ToArray();
        var age = readings.Min(sited => sited.Reading.Age);
        _all.Add(new Observation(ObservationKind.LoggerLevel, site, level, levelM, LevelNoiseM(age)));
        if (readings.Count == 1)
        {
            return;
        }

        // What a model misses in one hour it also misses in the next, so many readings count as about eight.
        var sharing = Math.Sqrt(Math.Max(readings.Count / 8.0, 1));
        var lessLevel = Array.ConvertAll(level, term => (term.Gauging, -term.Weight));
        foreach (var (_, reading, gauging) in readings)
        {
            var noiseM = sharing * SwingM * LevelNoiseM(reading.Age) / LevelM;
            (int, double)[] terms = [(Number(gauging), 1), .. lessLevel];
            _all.Add(new Observation(ObservationKind.LoggerSwing, site, terms, reading.PressureM - levelM, noiseM));
        }
    }

    private static List<T> Evenly<T>(List<T> items, int most) =>
        items.Count <= most
            ? items
            : [.. Enumerable.Range(0, most).Select(place => items[(int)((place + 0.5) * items.Count / most)])];

    private static double LevelNoiseM(TimeSpan age) => double.Hypot(LevelM, LevelPerYearM * Years(age));

    private static double Years(TimeSpan age) => Math.Max(age.TotalDays, 0) / 365.25;

    private int Number(Gauging gauging)
    {
        if (_numbers.TryAdd(gauging, _gaugings.Count))
        {
            _gaugings.Add(gauging);
        }

        return _numbers[gauging];
    }
}
