namespace HydrantDispatch.Solver.Networks;

public enum LinkKind
{
    Pipe,
    Valve,
    Pump,
}

/// <summary>What a map needs to know of any link.</summary>
public static class LinkKinds
{
    public static LinkKind KindOf(Link link) =>
        link switch
        {
            Pipe => LinkKind.Pipe,
            Valve => LinkKind.Valve,
            _ => LinkKind.Pump,
        };

    /// <summary>Null for a pump.</summary>
    public static double? DiameterMOf(Link link) =>
        link switch
        {
            Pipe pipe => pipe.DiameterM,
            Valve valve => valve.DiameterM,
            _ => null,
        };
}
