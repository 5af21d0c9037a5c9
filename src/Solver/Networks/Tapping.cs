namespace HydrantDispatch.Solver.Networks;

/// <summary>A place on a pipe, as a fraction of the way from its start to its end.</summary>
public readonly record struct PipePoint(int Pipe, double Fraction);

/// <summary>Makes junctions where hydrants sit along pipes.</summary>
public static class Tapping
{
    /// <summary>
    /// Cuts the pipes at <paramref name="points"/> and returns the junction at each. No pressure changes: the
    /// pieces share out the pipe's length and minor loss, and the new junctions take no water. Existing
    /// elements keep their indices, and every piece keeps its pipe's id and obeys its controls.
    /// </summary>
    public static (Network Network, int[] Junctions) Tap(this Network network, IReadOnlyList<PipePoint> points)
    {
        var nodes = network.Nodes.ToBuilder();
        var links = network.Links.ToBuilder();
        var junctions = new int[points.Count];
        var addedPieces = new List<(int Pipe, int Piece)>();

        foreach (var onPipe in Enumerable.Range(0, points.Count).GroupBy(index => points[index].Pipe))
        {
            var pipe = (Pipe)links[onPipe.Key];
            var (node, reached) = (pipe.From, 0.0);

            void Lay(int to, double fraction)
            {
                var share = fraction - reached;
                var piece = pipe with
                {
                    From = node,
                    To = to,
                    LengthM = pipe.LengthM * share,
                    MinorLoss = pipe.MinorLoss * share,
                    Vertices = [],

                    // Where the check valve sits is unknown, so a hydrant counts on the upstream side alone.
                    HasCheckValve = pipe.HasCheckValve && to == pipe.To,
                };
                if (node == pipe.From)
                {
                    links[onPipe.Key] = piece;
                }
                else
                {
                    addedPieces.Add((onPipe.Key, links.Count));
                    links.Add(piece);
                }

                (node, reached) = (to, fraction);
            }

            foreach (var index in onPipe.OrderBy(index => points[index].Fraction))
            {
                // Kept off the ends, which may be tanks: a draw needs a junction.
                var fraction = Math.Clamp(points[index].Fraction, 1e-6, 1 - 1e-6);
                if (fraction > reached)
                {
                    var elevation = double.Lerp(nodes[pipe.From].ElevationM, nodes[pipe.To].ElevationM, fraction);
                    nodes.Add(new Junction(pipe.Id, elevation) { IsTap = true });
                    Lay(nodes.Count - 1, fraction);
                }

                junctions[index] = node;
            }

            Lay(pipe.To, 1);
        }

        var tapped = network with { Nodes = nodes.ToImmutable(), Links = links.ToImmutable() };
        return (ExtendControls(tapped, addedPieces.ToLookup(added => added.Pipe, added => added.Piece)), junctions);
    }

    private static Network ExtendControls(Network network, ILookup<int, int> pieces)
    {
        IEnumerable<LinkAction> OnEveryPiece(LinkAction action) =>
            pieces[action.Link].Select(piece => action with { Link = piece }).Prepend(action);

        return network with
        {
            Controls =
            [
                .. network.Controls.SelectMany(control =>
                    OnEveryPiece(control.Action).Select(action => control with { Action = action })
                ),
            ],
            Rules =
            [
                .. network.Rules.Select(rule =>
                    rule with
                    {
                        Then = [.. rule.Then.SelectMany(OnEveryPiece)],
                        Else = [.. rule.Else.SelectMany(OnEveryPiece)],
                    }
                ),
            ],
        };
    }
}
