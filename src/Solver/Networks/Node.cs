namespace HydrantDispatch.Solver.Networks;

/// <summary>A point in the model's own coordinates, whose unit the model does not state.</summary>
public readonly record struct MapPoint(double X, double Y)
{
    public double DistanceTo(MapPoint other) => double.Hypot(X - other.X, Y - other.Y);
}

public abstract record Node(string Id, double ElevationM)
{
    public MapPoint? Position { get; internal init; }
}

/// <summary>A node whose head is unknown, and where water may leave the network.</summary>
public sealed record Junction(string Id, double ElevationM) : Node(Id, ElevationM)
{
    /// <summary>Whether anybody takes water here.</summary>
    public bool HasConsumers => Demands.Any(demand => demand.BaseM3s > 0);

    /// <summary>True for a junction that was made for a hydrant, and bears its pipe's id.</summary>
    internal bool IsTap { get; init; }

    internal ImmutableArray<Demand> Demands { get; init; } = [];

    /// <summary>The emitter's flow in m³/s at a pressure of one metre; zero where there is none.</summary>
    internal double Emitter { get; init; }

    /// <summary>
    /// This junction's share of its pipes' leaks, in m³/s at one metre, that grows with pressure^0.5.
    /// </summary>
    internal double FixedAreaLeak { get; init; }

    /// <summary>The share that grows with pressure^1.5, because the cracks widen.</summary>
    internal double VariableAreaLeak { get; init; }
}

/// <summary>An endless source whose water stands at its elevation.</summary>
public sealed record Reservoir(string Id, double ElevationM) : Node(Id, ElevationM)
{
    internal Pattern HeadPattern { get; init; } = Pattern.Constant;
}

/// <summary>Storage. Levels are metres above the elevation.</summary>
public sealed record Tank(string Id, double ElevationM) : Node(Id, ElevationM)
{
    internal double InitialLevelM { get; init; }

    internal double MinLevelM { get; init; }

    internal double MaxLevelM { get; init; }

    internal double AreaM2 { get; init; }

    /// <summary>Volume against level, for a tank that is not a cylinder.</summary>
    internal Curve? Shape { get; init; }

    internal bool CanOverflow { get; init; }

    /// <summary>
    /// Whether a measured level can be this tank's. A real one may stand a little over the model's brim.
    /// </summary>
    public bool CouldHold(double levelM) => levelM <= (1.1 * MaxLevelM) + 0.5;

    /// <summary>
    /// No tank of a town holds under ten litres. A model says so where a volume curve has its columns swapped.
    /// </summary>
    public bool HasCredibleVolume => VolumeAt(MaxLevelM) - VolumeAt(MinLevelM) >= 0.01;

    internal double VolumeAt(double levelM) => Shape?.YAt(levelM) ?? (levelM * AreaM2);

    internal double LevelAt(double volumeM3) => Shape?.XAt(volumeM3) ?? (volumeM3 / AreaM2);
}

/// <summary>One category of consumption at a junction, with the model's demand multiplier applied.</summary>
internal readonly record struct Demand(double BaseM3s, Pattern Pattern);
