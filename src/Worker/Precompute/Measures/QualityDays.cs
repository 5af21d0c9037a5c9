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

    /// <summary>A month in steps of seconds would keep the answer waiting, and change no figure of a day.</summary>
    private const int ShortestStepS = 60;

    /// <summary>After four times its water's age, a mixed tank is within 2% of its final age.</summary>
    private const int AgesToSettle = 4;

    private readonly List<string> _notes = [];
    private readonly Dictionary<Substance, List<DaySpan>> _lastDay = [];
    private readonly int[] _consumers;
    private readonly QualityRun _run;
    private bool _ownRunIsTooShort;
    private int _dryConsumers;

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
                qualities.Add(quality.WithStepOfAtLeast(ShortestStepS));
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

    /// <summary>Until it has both settled and run as long as its author meant, if it follows anything.</summary>
    public bool WantsMoreDays => _lastDay.Count > 0 && (Days < Math.Max(Network.Timing.WholeDays, 1) || !HasSettled);

    /// <summary>Empty for a substance that is not followed.</summary>
    public List<DaySpan> LastDayOf(Substance substance) => _lastDay.GetValueOrDefault(substance, []);

    public void RunDay()
    {
        _ownRunIsTooShort |= WantsMoreDays && Days >= Network.Timing.WholeDays;
        foreach (var (substance, hours) in NextDay())
        {
            var spans = _consumers.Select((_, place) => DaySpan.Of(hours.Select(values => values[place])));
            _lastDay[substance] = [.. spans.OfType<DaySpan>()];
            _dryConsumers = hours.Max(values => values.Count(value => value is null));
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

        if (_ownRunIsTooShort)
        {
            var duration = TimeOption.Format(Network.Timing.DurationS);
            yield return $"a Duration of {duration} is too short for the age to settle, so the run went on";
        }

        if (_dryConsumers > 0)
        {
            var junctions = Words.Count(_dryConsumers, "junction");
            yield return $"on day {Days}, age and chlorine leave out up to {junctions} with a demand while cut off";
        }

        if (_run.UnbalancedAtS is { } unbalancedS)
        {
            var when = TimeOption.Format(unbalancedS);
            yield return $"the network does not balance at {when}, so age and chlorine are in doubt";
        }

        if (!HasSettled)
        {
            yield return $"the age has not settled in {Days} days: the water may be older than shown";
        }
    }

    /// <summary>By substance, hour and consumer.</summary>
    private Dictionary<Substance, List<double?[]>> NextDay()
    {
        var day = _lastDay.Keys.ToDictionary(substance => substance, _ => new List<double?[]>());
        for (var hour = 1; hour <= HoursInDay && day.Count > 0; hour++)
        {
            _run.RunTo(((long)Days * Timing.DayS) + (hour * Timing.HourS));
            foreach (var (substance, hours) in day)
            {
                hours.Add(Array.ConvertAll(_consumers, node => _run.At(substance, node)));
            }
        }

        return day;
    }

    private QualityModel? Read(ModelFile file, Substance substance)
    {
        try
        {
            var (quality, warnings) = QualityReader.Read(file.Text, Network, substance);
            _notes.AddRange(warnings.Select(warning => $"{warning}"));
            return quality;
        }
        catch (InpException invalid)
        {
            var name = substance == Substance.Age ? "age" : "chlorine";
            _notes.Add($"{name} is left out: {Words.Some(invalid.Errors.Select(error => $"{error}"))}");
            return null;
        }
    }
}
