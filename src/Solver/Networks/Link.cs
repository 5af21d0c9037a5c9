namespace HydrantDispatch.Solver.Networks;

/// <summary>A connection between two nodes. Flow is positive from <see cref="From"/> to <see cref="To"/>.</summary>
public abstract record Link(string Id, int From, int To)
{
    /// <summary>The bends between the two ends.</summary>
    public ImmutableArray<MapPoint> Vertices { get; internal init; } = [];

    public bool StartsShut => Initial.IsShut;

    /// <summary>The modeller's own class for it, often its material or its age.</summary>
    internal string? Tag { get; init; }

    internal Operation Initial { get; init; } = Operation.Open;

    /// <summary>As its own line in the file has it, where [STATUS] has changed that.</summary>
    internal Operation? Declared { get; init; }

    /// <summary>
    /// How it stands once someone opens it. A regulating valve goes back to its setting, not wide open.
    /// </summary>
    internal Operation WhenOpened
    {
        get
        {
            var known = Initial.IsShut ? Declared ?? Initial : Initial;
            var fully = this is Pump ? Operation.Speed(1) : Operation.Open;
            return known.IsShut ? fully : known;
        }
    }
}

public sealed record Pipe(string Id, int From, int To, double LengthM, double DiameterM) : Link(Id, From, To)
{
    public double AreaM2 => Math.PI * DiameterM * DiameterM / 4;

    /// <summary>Hazen-Williams C, Darcy-Weisbach roughness height in metres, or Manning's n.</summary>
    internal double Roughness { get; init; }

    /// <summary>Velocity heads lost in fittings.</summary>
    internal double MinorLoss { get; init; }

    internal bool HasCheckValve { get; init; }
}

internal sealed record Pump(string Id, int From, int To, PumpCurve Curve) : Link(Id, From, To)
{
    public Pattern? SpeedPattern { get; init; }
}

internal sealed record Valve(string Id, int From, int To, ValveKind Kind, double DiameterM) : Link(Id, From, To)
{
    /// <summary>Velocity heads lost when fully open.</summary>
    public double MinorLoss { get; init; }

    /// <summary>
    /// Head loss against flow (general purpose), or percent of full capacity against percent open (positional).
    /// </summary>
    public Curve? Curve { get; init; }
}

/// <summary>What a valve's setting means.</summary>
internal enum ValveKind
{
    /// <summary>PRV: the highest pressure downstream, in metres.</summary>
    PressureReducing,

    /// <summary>PSV: the lowest pressure upstream, in metres.</summary>
    PressureSustaining,

    /// <summary>PBV: a head loss, in metres.</summary>
    PressureBreaking,

    /// <summary>FCV: the largest flow, in m³/s.</summary>
    FlowControl,

    /// <summary>TCV: velocity heads lost.</summary>
    Throttle,

    /// <summary>GPV: no setting, only a curve.</summary>
    GeneralPurpose,

    /// <summary>PCV: percent open.</summary>
    Positional,
}
