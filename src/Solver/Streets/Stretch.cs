using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Solver.Streets;

/// <summary>The part of a way from one junction to the next.</summary>
internal sealed class Stretch
{
    private readonly int _first;
    private readonly double[] _alongM;

    /// <param name="first">The index of its first point in the way.</param>
    public Stretch(Way way, int first, int last, int from, int to)
    {
        (Way, _first, From, To) = (way, first, from, to);
        _alongM = new double[last - first + 1];
        for (var point = 1; point < _alongM.Length; point++)
        {
            _alongM[point] = _alongM[point - 1] + this[point - 1].MetresTo(this[point]);
        }

        LengthM = _alongM[^1];
    }

    public Way Way { get; }

    /// <summary>The junction at its first point.</summary>
    public int From { get; }

    public int To { get; }

    public double LengthM { get; }

    public int Segments => _alongM.Length - 1;

    public bool BearsHose => Way.Kind is WayKind.Road or WayKind.Path;

    public bool BearsTrucks => Way.Kind is WayKind.Road or WayKind.Motorway;

    public GeoPoint this[int point] => Way.Points[_first + point];

    public double AlongM(int segment, double share) => double.Lerp(_alongM[segment], _alongM[segment + 1], share);

    /// <summary>Its points from one distance along it to another, in that order.</summary>
    public IEnumerable<GeoPoint> PointsBetween(double fromM, double toM)
    {
        var (lowM, highM) = (Math.Min(fromM, toM), Math.Max(fromM, toM));
        var within = Enumerable
            .Range(0, _alongM.Length)
            .Where(point => _alongM[point] >= lowM && _alongM[point] <= highM);
        return (fromM <= toM ? within : within.Reverse()).Select(point => this[point]);
    }
}

/// <summary>A stretch in one direction.</summary>
/// <param name="IsForward">In the order of its points.</param>
internal readonly record struct Heading(Stretch Stretch, bool IsForward)
{
    public int Start => IsForward ? Stretch.From : Stretch.To;

    public int End => IsForward ? Stretch.To : Stretch.From;

    public double StartM => IsForward ? 0 : Stretch.LengthM;

    public double EndM => IsForward ? Stretch.LengthM : 0;

    public GeoPoint EndPoint => Stretch[IsForward ? Stretch.Segments : 0];
}

/// <summary>The straight line over open ground from some place to a way.</summary>
/// <param name="Foot">Where it meets the way.</param>
/// <param name="AlongM">How far along the stretch that is.</param>
internal sealed record Leg(Stretch Stretch, GeoPoint Foot, double AlongM, double LengthM)
{
    /// <summary>
    /// Open ground has fences and walls that no map shows, so a metre of it is taken to save two of street.
    /// </summary>
    public const double Weight = 2;

    public double Cost => Weight * LengthM;
}
