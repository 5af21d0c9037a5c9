using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Streets;

/// <summary>What a line on the map means to a truck and its hose. The numbers are stored.</summary>
public enum WayKind
{
    /// <summary>Trucks drive along it, and hose lies along it.</summary>
    Road,

    /// <summary>Hose lies along it, but no truck fits.</summary>
    Path,

    /// <summary>Trucks drive along it, but hose neither follows nor crosses it.</summary>
    Motorway,

    /// <summary>Hose crosses it only where a way does.</summary>
    Railway,

    /// <summary>The line of a river or canal, or a shore. Hose crosses it only where a way does.</summary>
    Water,
}

/// <summary>
/// A stretch of street, railway or water, of two points or more. Two ways join exactly where they share a point with
/// identical coordinates, at an end or in between, and nowhere else.
/// </summary>
public sealed record Way(WayKind Kind, IReadOnlyList<GeoPoint> Points)
{
    public string? Name { get; init; }

    /// <summary>It is driven only in the order of its points.</summary>
    public bool OneWay { get; init; }

    /// <summary>A bridge or tunnel: no barrier to what passes it, and not reached from the ground beside it.</summary>
    public bool OffGround { get; init; }
}
