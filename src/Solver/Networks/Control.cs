namespace HydrantDispatch.Solver.Networks;

/// <summary>An order to one link.</summary>
internal readonly record struct LinkAction(int Link, Operation Operation);

/// <summary>A simple control: one trigger, one action.</summary>
internal abstract record Control(LinkAction Action)
{
    /// <summary>Acts while the head at a node is at or beyond <paramref name="HeadM"/>.</summary>
    public sealed record AtHead(LinkAction Action, int Node, bool Above, double HeadM) : Control(Action);

    /// <summary>Acts at an elapsed time, or every day at a time on the clock.</summary>
    public sealed record AtTime(LinkAction Action, long TimeS, bool Daily) : Control(Action);
}
