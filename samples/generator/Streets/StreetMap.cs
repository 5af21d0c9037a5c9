using HydrantDispatch.Samples.Geography;

namespace HydrantDispatch.Samples.Streets;

internal enum StreetKind
{
    Arterial,
    HillRoad,
    Collector,
    Lane,

    /// <summary>A lane whose main was laid long ago, and is narrow and rough.</summary>
    OldLane,
}

/// <summary>A place where streets meet or bend. Those that the town reaches become junctions.</summary>
internal sealed class Corner(int index, Spot at)
{
    public int Index => index;

    public Spot At => at;

    public List<Street> Streets { get; } = [];
}

/// <summary>The stretch between two corners, through a bend if it has one.</summary>
internal sealed class Street(Corner from, Corner to, StreetKind kind, Spot? bend)
{
    public Corner From => from;

    public Corner To => to;

    public StreetKind Kind => kind;

    public Spot? Bend => bend;

    public double LengthM { get; } =
        bend is { } via ? from.At.DistanceTo(via) + via.DistanceTo(to.At) : from.At.DistanceTo(to.At);

    public Corner Beyond(Corner end) => end == from ? to : from;
}

/// <summary>The streets as they are drawn, one after another.</summary>
internal sealed class StreetMap
{
    /// <summary>The distance between corners along a road.</summary>
    public const double StepM = 54;

    /// <summary>More than half a step's diagonal, so that roads that cross share a corner.</summary>
    private const double SnapM = 39;

    private readonly SpotIndex<Corner> index = new(128);

    public List<Corner> Corners { get; } = [];

    public Corner? Nearest(Spot at, double withinM, Func<Corner, bool>? wanted = null) =>
        index.Nearest(at, withinM, wanted);

    public Corner Add(Spot at)
    {
        var corner = new Corner(Corners.Count, at);
        Corners.Add(corner);
        index.Add(at, corner);
        return corner;
    }

    public static void Join(Corner from, Corner to, StreetKind kind, Spot? bend = null)
    {
        var street = new Street(from, to, kind, bend);
        from.Streets.Add(street);
        to.Streets.Add(street);
    }

    /// <summary>Joins two corners unless the street would cross another, or leave one at a sharp angle.</summary>
    public void JoinIfClear(Corner from, Corner to, StreetKind kind)
    {
        bool IsCrossed(Corner near) =>
            near.Streets.Exists(street =>
                Straddles(from.At, to.At, street.From.At, street.To.At)
                && Straddles(street.From.At, street.To.At, from.At, to.At)
            );

        if (from == to || IsSharp(from, to) || IsSharp(to, from))
        {
            return;
        }

        var middle = from.At.Towards(to.At, 0.5);
        var reachM = (from.At.DistanceTo(to.At) / 2) + 25;
        if (Nearest(middle, reachM, IsCrossed) is null)
        {
            Join(from, to, kind);
        }
    }

    /// <summary>Draws a road along a curve over 0 to 1, joining it to the roads that it meets.</summary>
    public void Trace(Func<double, Spot> curve, double roughLengthM, StreetKind kind)
    {
        var samples = Math.Ceiling(roughLengthM / 4);
        var lastSample = 0;
        var lastSpot = curve(0);
        var last = Nearest(lastSpot, SnapM) ?? Add(lastSpot);
        for (var sample = 1; sample <= samples; sample++)
        {
            var spot = curve(sample / samples);
            if (spot.DistanceTo(lastSpot) < StepM - 2 && sample < samples)
            {
                continue;
            }

            var next = Nearest(spot, SnapM) ?? Add(spot);
            if (next != last && !next.Streets.Exists(street => street.Beyond(next) == last))
            {
                // A stretch that was snapped to another road has left the curve, and runs straight.
                var isOnCurve = next.At == spot && last.At == lastSpot;
                Spot? bend = isOnCurve ? curve((sample + lastSample) / 2.0 / samples) : null;
                Join(last, next, kind, bend);
            }

            last = next;
            lastSpot = spot;
            lastSample = sample;
        }
    }

    private static bool Straddles(Spot a, Spot b, Spot c, Spot d) =>
        (b - a).Left.Dot(c - a) * (b - a).Left.Dot(d - a) < -1e-3;

    private static bool IsSharp(Corner at, Corner to) =>
        at.Streets.Exists(street =>
        {
            var old = street.Beyond(at).At - at.At;
            var fresh = to.At - at.At;
            return old.Dot(fresh) > 0.7 * old.Length * fresh.Length;
        });
}
