namespace HydrantDispatch.Solver.Networks;

/// <summary>
/// A short dead end off a main. A hydrant on one is a hydrant of that main: the standards ask for the main's pressure
/// and size, and models often draw the branch with a token diameter that no fire flow could pass.
/// </summary>
/// <param name="MainNode">The junction at which it leaves the main.</param>
/// <param name="MainDiameterM">The widest pipe there, apart from the branch.</param>
/// <param name="Steps">Outwards from the main: each link, with the junction that it leads to.</param>
public sealed record Branch(int MainNode, double MainDiameterM, IReadOnlyList<(int Link, int Node)> Steps)
{
    /// <summary>
    /// Enough to cross a street. In town models that draw their hydrants' branches, few are over 15 m.
    /// </summary>
    private const double LongestM = 20;

    /// <summary>A dead end that climbs more than this has a pressure of its own.</summary>
    private const double HighestRiseM = 5;

    public static List<Branch> AllOf(Network network)
    {
        var search = new Search(network);
        return [.. Enumerable.Range(0, network.Nodes.Length).Select(search.EndingAt).OfType<Branch>()];
    }

    private sealed class Search(Network network)
    {
        private readonly ILookup<int, int> _linksAt = network
            .Links.Index()
            .SelectMany(link => new[] { (Node: link.Item.From, link.Index), (Node: link.Item.To, link.Index) })
            .ToLookup(end => end.Node, end => end.Index);

        private readonly HashSet<int> _operated =
        [
            .. network.Controls.Select(control => control.Action.Link),
            .. network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)).Select(action => action.Link),
        ];

        /// <summary>
        /// Walks in from a dead end to the first fork or, with none in reach, to where the pipe widens.
        /// </summary>
        public Branch? EndingAt(int tip)
        {
            if (network.Nodes[tip] is not Junction || _linksAt[tip].Count() != 1)
            {
                return null;
            }

            Branch? longest = null;
            List<(int Link, int Node)> steps = [];
            var (node, link) = (tip, _linksAt[tip].Single());
            var (lengthM, widestM) = (0.0, 0.0);
            while (IsPlainWayTo(node, link))
            {
                steps.Insert(0, (link, node));
                node = network.Links[link].From + network.Links[link].To - node;
                lengthM += (network.Links[link] as Pipe)?.LengthM ?? 0;
                widestM = Math.Max(widestM, PipeDiameterM(link));
                var riseM = network.Nodes[tip].ElevationM - network.Nodes[node].ElevationM;
                if (lengthM > LongestM || riseM > HighestRiseM || network.Nodes[node] is not Junction)
                {
                    break;
                }

                var onward = _linksAt[node].Where(other => other != link).ToList();
                var mainM = onward.Select(PipeDiameterM).DefaultIfEmpty().Max();
                var meetsMain = onward.Count > 1 ? mainM > 0 : mainM > widestM;
                if (meetsMain && widestM > 0)
                {
                    longest = new Branch(node, mainM, [.. steps]);
                }

                if (onward.Count != 1)
                {
                    break;
                }

                link = onward[0];
            }

            return longest;
        }

        private double PipeDiameterM(int link) => (network.Links[link] as Pipe)?.DiameterM ?? 0;

        /// <summary>A pipe or a plain valve that the model always leaves open towards the node.</summary>
        private bool IsPlainWayTo(int node, int link) =>
            !_operated.Contains(link)
            && network.Links[link] switch
            {
                { StartsShut: true } => false,
                Pipe pipe => !pipe.HasCheckValve || pipe.To == node,
                Valve valve => valve.Kind == ValveKind.Throttle,
                _ => false,
            };
    }
}
