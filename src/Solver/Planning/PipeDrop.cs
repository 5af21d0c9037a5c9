using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning.Drafts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>What a plan does to one pipe, at the junction or hydrant along it where the pressure falls most.</summary>
/// <param name="PressureM">What is left there.</param>
public sealed record PipeDrop(string Network, string PipeId, double DropM, double PressureM)
{
    private const double LeastM = 0.5;

    /// <summary>
    /// How far a plan's checked hydrants lower the mains, beside all other incidents. A pipe that hydrants tap comes
    /// once for each piece.
    /// </summary>
    /// <param name="sources">The plan's, under the ids that it has for them.</param>
    public static List<PipeDrop> Of(
        Snapshot snapshot,
        HydrantsAssigned plan,
        IReadOnlyDictionary<string, WaterSource> sources
    )
    {
        var ground = new Fireground(snapshot);
        var others = ground.Draws(except: ground.Drafts.FirstOrDefault(draft => draft.Id == plan.IncidentId));
        var orders = plan.Assignments.Where(order =>
            order.PressureM is not null && sources.ContainsKey(order.HydrantId)
        );

        var drops = new List<PipeDrop>();
        foreach (var onNetwork in orders.GroupBy(order => sources[order.HydrantId].Network))
        {
            if (ground.UsableNetwork(onNetwork.Key) is not var (version, mains, nodes))
            {
                continue;
            }

            var own = onNetwork.Select(order => new Draw(nodes[sources[order.HydrantId].Id], order.FlowLpm));
            var before = ground.Forecast(mains, others);
            var after = mains.Solver.Settle(mains.State, before.Draws.Select(draw => draw.Draw).Concat(own));
            drops.AddRange(Between(version.Name, before.After, after));
        }

        return drops;
    }

    /// <summary>A solve that did not converge shows nothing.</summary>
    private static IEnumerable<PipeDrop> Between(string network, HydraulicState before, HydraulicState after)
    {
        double DropAt(int node) => before.HeadM(node) - after.HeadM(node) ?? 0;

        var links = before.Converged && after.Converged ? after.Model.Network.Links : [];
        foreach (var (index, link) in links.Index())
        {
            var node = DropAt(link.From) >= DropAt(link.To) ? link.From : link.To;
            if (link is Pipe && after.Status(index) != LinkStatus.Closed && DropAt(node) >= LeastM)
            {
                var leftM = Pressures.Rounded(after.PressureM(node)!.Value);
                yield return new PipeDrop(network, link.Id, Pressures.Rounded(DropAt(node)), leftM);
            }
        }
    }
}
