using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;

namespace HydrantDispatch.Solver.Calibration;

/// <summary>
/// Deals the places where gauges stood into folds. Each fold is predicted by a whole fit of the others, valves
/// and all, so nothing read at a place has any say in its own prediction.
/// </summary>
internal sealed class CrossValidation
{
    private const int MostFolds = 3;

    private readonly Town _town;
    private readonly SitedEvidence _evidence;
    private readonly Dictionary<int, int> _foldOf;
    private readonly List<(double BeforeM, double AfterM)>[] _errors;

    public CrossValidation(Town town, SitedEvidence evidence)
    {
        (_town, _evidence) = (town, evidence);
        var places = evidence.Readings.Select(reading => reading.Gauging.Node).Distinct().Order().ToList();
        _foldOf = places.Index().ToDictionary(place => place.Item, place => place.Index % MostFolds);
        Folds = places.Count < 2 ? 0 : Math.Min(places.Count, MostFolds);
        _errors = new List<(double, double)>[Folds];
    }

    public int Folds { get; }

    /// <summary>Different folds may run at once.</summary>
    /// <param name="near">See <see cref="ModelFit"/>.</param>
    public void Run(int fold, Comparison near, Action stepped)
    {
        var fit = new ModelFit(_town, _evidence.At(node => _foldOf[node] != fold), stepped, near).Finish();
        var heldOut = _evidence.At(node => _foldOf[node] == fold).Readings.ToList();
        var gaugings = heldOut.ConvertAll(reading => reading.Gauging);
        var beforeM = new Trial(_town, Estimate.AsGiven(_town.Causes)).Pressures(gaugings);
        var afterM = new Trial(_town, fit.Estimate).Pressures(gaugings);

        // No gauge reads under zero, and a flow written ten times too large would otherwise drown all else.
        double ErrorM(double? predictedM, int index) =>
            Math.Abs(Math.Max(predictedM ?? 0, 0) - heldOut[index].MeasuredM);
        _errors[fold] = [.. beforeM.Select(ErrorM).Zip(afterM.Select(ErrorM))];
    }

    /// <summary>Once every fold has run.</summary>
    public HeldOutError? Result()
    {
        var errors = _errors.SelectMany(ofFold => ofFold).ToList();
        if (errors.Count == 0)
        {
            return null;
        }

        var before = Summarise(errors.Select(error => error.BeforeM));
        return new HeldOutError(errors.Count, before, Summarise(errors.Select(error => error.AfterM)));
    }

    private static AbsoluteError Summarise(IEnumerable<double> errorsM)
    {
        var sorted = errorsM.Order().ToList();
        var medianM = (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
        return new AbsoluteError(sorted.Average(), medianM);
    }
}
