namespace HydrantDispatch.Solver.Networks;

/// <summary>
/// A water network in SI units. Immutable, so any number of threads can share one. Elements refer to
/// nodes and links by their index in <see cref="Nodes"/> and <see cref="Links"/>.
/// </summary>
public sealed record Network
{
    internal Network() { }

    public ImmutableArray<Node> Nodes { get; internal init; } = [];

    public ImmutableArray<Link> Links { get; internal init; } = [];

    public Timing Timing { get; init; } = new();

    internal Physics Physics { get; init; } = new();

    internal ImmutableArray<Control> Controls { get; init; } = [];

    internal ImmutableArray<Rule> Rules { get; init; } = [];

    /// <summary>
    /// The network as operators report it. A link in <paramref name="closed"/> stays shut whatever its
    /// controls say; a pipe in <paramref name="opened"/> starts open, and still obeys them.
    /// </summary>
    public Network WithLinkStatus(IReadOnlySet<string> closed, IReadOnlySet<string> opened)
    {
        bool IsFree(int link) => !closed.Contains(Links[link].Id);
        ImmutableArray<LinkAction> Allowed(ImmutableArray<LinkAction> actions) =>
            [.. actions.Where(action => IsFree(action.Link))];

        Link Reported(Link link) =>
            link switch
            {
                Pipe pipe when closed.Contains(link.Id) => pipe with
                {
                    Initial = Operation.Closed,
                    HasCheckValve = false,
                },
                Pump pump when closed.Contains(link.Id) => pump with
                {
                    Initial = Operation.Speed(0),
                    SpeedPattern = null,
                },
                _ when closed.Contains(link.Id) => link with { Initial = Operation.Closed },
                Pipe pipe when opened.Contains(link.Id) => pipe with { Initial = Operation.Open },
                _ => link,
            };

        return this with
        {
            Links = [.. Links.Select(Reported)],
            Controls = [.. Controls.Where(control => IsFree(control.Action.Link))],
            Rules = [.. Rules.Select(rule => rule with { Then = Allowed(rule.Then), Else = Allowed(rule.Else) })],
        };
    }
}
