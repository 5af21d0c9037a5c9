using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Worker.Catalog.Streets;

internal enum Level
{
    Ground,
    Bridge,
    Tunnel,
}

internal enum Traffic
{
    BothWays,
    Forward,
    Backward,
}

/// <summary>All that a file says of a line, apart from where it runs.</summary>
/// <param name="Kind">Null for what is only drawn, such as a ditch or a tramway in a street.</param>
internal sealed record WayTraits(WayKind? Kind, WayClass Class)
{
    public string? Name { get; init; }

    public Level Level { get; init; }

    /// <summary>Lines on the ground that cross in different layers do not meet.</summary>
    public int Layer { get; init; }

    public Traffic Traffic { get; init; }

    /// <summary>Whether a truck or its hose can follow it.</summary>
    public bool IsTravelled => Kind is WayKind.Road or WayKind.Path or WayKind.Motorway;

    public static WayTraits Of(WayKind kind) =>
        kind switch
        {
            WayKind.Road => new(kind, WayClass.Street),
            WayKind.Path => new(kind, WayClass.Path),
            WayKind.Motorway => new(kind, WayClass.Motorway),
            WayKind.Railway => new(kind, WayClass.Railway),
            _ => new(kind, WayClass.River),
        };
}
