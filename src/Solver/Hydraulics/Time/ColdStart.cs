using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>
/// The guess from which time zero is solved: a foot a second along every pipe. Pumps behind valves can allow
/// two steady states, and the first iteration picks between them, so this is EPANET's guess pipe for pipe.
/// </summary>
internal static class ColdStart
{
    public static double FlowIn(Link link) =>
        link switch
        {
            { Initial.IsShut: true } => 1e-6 * UsUnits.CubicFoot,
            Pump pump => pump.Initial.Setting * pump.Curve.DesignFlowM3s,
            Valve valve => UsUnits.Foot * Math.PI * valve.DiameterM * valve.DiameterM / 4,
            _ => UsUnits.Foot * ((Pipe)link).AreaM2,
        };

    /// <summary>Gives every edge its loss and gradient with each pipe taken as linear about its own guess.</summary>
    public static void Linearise(Workspace work)
    {
        BalanceValves(work);
        var skeleton = work.Model.Skeleton;
        var links = work.Model.Network.Links;
        work.Loss.Span.Clear();
        work.Gradient.Span.Fill(Losses.LeastGradient);
        foreach (var (slot, link) in skeleton.LinkOf.Index())
        {
            var edge = skeleton.EdgeOf[slot];
            if (link == Skeleton.None || edge >= skeleton.FirstOutlet)
            {
                continue;
            }

            var guess = skeleton.IsReversed[link] ? -FlowIn(links[link]) : FlowIn(links[link]);
            var (loss, gradient) = PipeLosses.OfSlot(work.Model.Pipes, slot, guess);
            work.Loss[edge] += loss + (gradient * (work.SlotFlow(0, slot) - guess));
            work.Gradient[edge] += gradient;
        }
    }

    private static bool HoldsPressure(Link link) =>
        link is Valve { Kind: ValveKind.PressureReducing or ValveKind.PressureSustaining } && link.Initial.HasSetting;

    /// <summary>
    /// An active pressure valve starts with the flow that balances the guesses at the node that it holds.
    /// </summary>
    private static void BalanceValves(Workspace work)
    {
        var network = work.Model.Network;
        var equipment = work.Model.Equipment;
        var shortfall = new double[network.Nodes.Length];
        work.Model.Demands.Fill(network.Timing.PeriodAt(0), shortfall);
        foreach (var link in network.Links.Where(link => !HoldsPressure(link)))
        {
            shortfall[link.From] += FlowIn(link);
            shortfall[link.To] -= FlowIn(link);
        }

        foreach (var number in equipment.PressureValves.Where(number => work.Operations(0)[number].Mode == Mode.Active))
        {
            var valve = (PressureValve)equipment.All[number];
            work.Flow[valve.Edge] = valve.PinsDownstream
                ? shortfall[network.Links[valve.Link].To]
                : -shortfall[network.Links[valve.Link].From];
        }
    }
}
