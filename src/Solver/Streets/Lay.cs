namespace HydrantDispatch.Solver.Streets;

/// <summary>What the map says of the hose between a source and a fire.</summary>
public enum LayKind
{
    /// <summary>It shows the way.</summary>
    Mapped,

    /// <summary>It has a gap, and shows nothing against the straight line.</summary>
    Straight,

    /// <summary>It has a gap, but what it does show makes the lay far longer than the straight line.</summary>
    Indirect,

    /// <summary>Both ends are on its streets, a barrier lies between them, and no crossing is within reach.</summary>
    Barred,
}

/// <param name="LengthM">Only of a mapped one.</param>
/// <param name="Barrier">What the straight line crosses, where no way is mapped.</param>
public sealed record Lay(LayKind Kind, double? LengthM = null, WayKind? Barrier = null);
