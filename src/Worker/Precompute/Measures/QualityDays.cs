using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Quality;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Precompute.Measures;

/// <summary>
/// A model's age and chlorine day after day, at the junctions where water is used: a dead end at which nobody takes
/// any grows older for ever. A substance whose sections are faulty is left out, with a note.
/// </summary>
internal sealed class QualityDays
{
    public const int MostDays = 30;

    private const int HoursInDay = 24;

    /// <summary>After four times its water's age, a mixed tank is within 2% of its final age.</summary>
    private const int AgesToSettle = 4;

    private readonly List<string> _notes = [];
    private readonly Dictionary<Substance, List<DaySpan>> _lastDay = [];
    private readonly int[] _consumers;
    private readonly QualityRun _run;

    public QualityDays(ModelFile file)
    {
        Network = file.Model.Network;
        var consumers = Network.Nodes.Index().Where(node => node.Item is Junction { HasConsumers: true });
        _consumers = [.. consumers.Select(node => node.Index)];
        if (_consumers.Length == 0)
        {
            _notes.Add("no junction has a demand, so there is no age or chlorine to give");
        }

        List<QualityModel> qualities = [];
        foreach (var substance in _consumers.Length > 0 ? Enum.GetValues<Substance>() : [])
        {
            if (Read(file, substance) is { IsPresent: true } quality)
            {
                qualities.Add(quality);
                _lastDay[substance] = [];
            }
        }

        _run = new QualityRun(new HydraulicModel(Network.WithTimetableRepeatedFor(MostDays)), qualities);
    }

    public Network Network { get; }

    public int Days { get; private set; }

    /// <summary>The age that 95% of the junctions stayed within on the last day.</summary>
    public double OldAgeH { get; private set; }

    /// <summary>Whether the water with which the run began has been used up.</summary>
    public bool HasSettled => AgesToSettle * OldAgeH <= Days * HoursInDay;

    /// <summary>Whether it has something to follow, and has not both settled and run as long as its author meant.</summary>
    public bool WantsMoreDays => _lastDay.Count > 0 && (Days < Math.Max(Network.Timing.WholeDays, 1) || !HasSettled);

    /// <summary>Empty for a substance that is not followed.</summary>
    public List<DaySpan> LastDayOf(Substance substance) => _lastDay.GetValueOrDefault(substance, []);

    public void RunDay()
    {
        Substance[] substances = [.. _lastDay.Keys];
        var hours = substances.ToDictionary(substance => substance, _ => new List<double?[]>());
        for (var hour = 1; hour <= HoursInDay && substances.Length > 0; hour++)
        {
            _run.RunTo(((long)Days * Timing.DayS) + (hour * Timing.HourS));
            foreach (var substance in substances)
            {
                hours[substance].Add(Array.ConvertAll(_consumers, node => _run.At(substance, node)));
            }
        }

        foreach (var substance in substances)
        {
            var spans = _consumers.Select((_, place) => DaySpan.Of(hours[substance].Select(values => values[place])));
            _lastDay[substance] = [.. spans.OfType<DaySpan>()];
        }

        Days++;
        double[] oldest = [.. LastDayOf(Substance.Age).Select(age => age.Highest).Order()];
        OldAgeH = oldest.Length == 0 ? 0 : oldest[(int)Math.Ceiling(0.95 * oldest.Length) - 1];
    }

    public IEnumerable<string> Notes()
    {
        foreach (var note in _notes.Distinct())
        {
            yield return note;
        }

        if (_run.UnbalancedAtS is { } unbalancedS)
        {
            var when = TimeOption.Format(unbalancedS);
            yield return $"the network does not balance at {when}, so age and chlorine are in doubt";
        }

        if (!HasSettled)
        {
            yield return $"the age has not settled in {Days} days: the water is older than shown";
        }
    }

    private QualityModel? Read(ModelFile file, Substance substance)
    {
        static string Some(IEnumerable<InpProblem> problems) => Words.Some(problems.Select(problem => $"{problem}"), 3);

        try
        {
            var (quality, warnings) = QualityReader.Read(file.Text, Network, substance);
            _notes.AddRange(warnings.Select(warning => $"{warning}"));
            return quality;
        }
        catch (InpException invalid)
        {
            _notes.Add($"{(substance == Substance.Age ? "age" : "chlorine")} is left out: {Some(invalid.Errors)}");
            return null;
        }
    }
}
