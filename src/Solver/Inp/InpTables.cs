using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [PATTERNS] and [CURVES] sections. Curves stay in the file's units until their use is known.</summary>
internal sealed class InpTables
{
    private readonly Dictionary<string, Pattern> _patterns;
    private readonly Dictionary<string, List<(double X, double Y)>> _curves = [];

    public InpTables(InpFile file, InpOptions options)
    {
        var factors = new Dictionary<string, List<double>>();
        file.Read("PATTERNS", line =>
        {
            factors.TryAdd(line.Id, []);
            for (var word = 1; word < line.Count; word++)
            {
                factors[line.Id].Add(line.Number(word, "multiplier"));
            }
        });
        _patterns = factors.ToDictionary(
            pair => pair.Key,
            pair => pair.Value.Count > 0 ? new Pattern([.. pair.Value]) : Pattern.Constant
        );
        DefaultPattern = _patterns.GetValueOrDefault(options.DefaultPattern, Pattern.Constant);

        file.Read("CURVES", line =>
        {
            _curves.TryAdd(line.Id, []);
            _curves[line.Id].Add((line.Number(1, "X value"), line.Number(2, "Y value")));
        });
    }

    public Pattern DefaultPattern { get; }

    /// <summary>The pattern that a word names, or null where the line has none there.</summary>
    public Pattern? PatternAt(InpLine line, int word)
    {
        var id = word < line.Count ? line.Word(word, "pattern") : "";
        if (id.Length == 0)
        {
            return null;
        }

        return _patterns.GetValueOrDefault(id) ?? throw new LineException($"the pattern '{id}' is not defined");
    }

    public Curve CurveAt(InpLine line, int word, int leastPoints)
    {
        var id = line.Word(word, "curve");
        var points = _curves.GetValueOrDefault(id) ?? throw new LineException($"the curve '{id}' is not defined");
        if (points.Count < leastPoints)
        {
            throw new LineException($"the curve '{id}' needs at least {leastPoints} point(s)");
        }

        var steps = points.Zip(points.Skip(1), (point, next) => next.X - point.X);
        if (steps.Any(step => step <= 0))
        {
            throw new LineException($"the X values of the curve '{id}' must rise");
        }

        return new Curve([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }
}
