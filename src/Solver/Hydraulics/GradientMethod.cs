using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>How the first iteration gets its losses and gradients.</summary>
internal enum Opening
{
    FromFlows,

    /// <summary>The workspace already holds them.</summary>
    FromGivenLosses,
}

/// <summary>
/// The global gradient method (Todini and Pilati, 1988): Newton's method on heads and flows together.
/// <para>
/// A scenario has converged when water is conserved at every node, no device wants another mode, and the gaps
/// between loss and fall in head, summed over the whole network, are below the tolerance. A gap in one pipe
/// moves no head by more than itself, so that sum bounds the error of every pressure.
/// </para>
/// </summary>
internal static class GradientMethod
{
    /// <summary>For what-ifs: half of the last digit of a published pressure.</summary>
    public const double WhatIfToleranceM = 0.005;

    /// <summary>For states whose flows are reported, or fill and drain tanks for hours.</summary>
    public const double StateToleranceM = 1e-6;

    private const int MostIterations = 200;

    public static long Iterations;

    public static void Solve(Workspace work, int scenarios, double toleranceM, Opening opening = Opening.FromFlows)
    {
        if (work.Width == 1)
        {
            Solve<OneLane>(work, scenarios, toleranceM, opening);
        }
        else
        {
            Solve<EightLanes>(work, scenarios, toleranceM, opening);
        }

        for (var lane = 0; lane < scenarios; lane++)
        {
            work.Model.Zones.Trace(work.Operations(lane), work.ZoneRoots(lane));
        }
    }

    private static void Solve<T>(Workspace work, int scenarios, double toleranceM, Opening opening)
        where T : unmanaged, ILanes<T>
    {
        var skeleton = work.Model.Skeleton;
        Span<double> imbalanceM = stackalloc double[EightLanes.Count];
        Array.Clear(work.Converged);
        work.Moving.Span.Clear();
        work.Moving.Span[..scenarios].Fill(1);
        Linearise<T>(work, opening);

        for (var iteration = 1; iteration <= MostIterations && work.Moving.Span.Contains(1); iteration++)
        {
            Iterations++;
            NewtonStep<T>.Solve(skeleton.Elimination, work);
            NewtonStep<T>.Apply(skeleton, work);
            for (var lane = 0; lane < scenarios; lane++)
            {
                if (work.Moving[lane] > 0)
                {
                    var devices = new DeviceLane(work, lane);
                    imbalanceM[lane] = devices.Restrain() + devices.Regulate();
                    if (IsReviewDue(iteration) && devices.Review())
                    {
                        imbalanceM[lane] = double.PositiveInfinity;
                    }
                }
            }

            Linearise<T>(work);
            var changed = false;
            for (var lane = 0; lane < scenarios; lane++)
            {
                if (work.Moving[lane] > 0 && work.Residual[lane] + imbalanceM[lane] < toleranceM)
                {
                    var devices = new DeviceLane(work, lane);
                    work.Converged[lane] = !(devices.Review() | devices.ApplyPressureSwitches());
                    work.Moving[lane] = work.Converged[lane] ? 0 : 1;
                    changed |= !work.Converged[lane];
                }
                else if (!double.IsFinite(work.Residual[lane]))
                {
                    work.Moving[lane] = 0;
                }
            }

            if (changed)
            {
                Linearise<T>(work);
            }
        }
    }

    /// <summary>
    /// Pumps and check valves are reviewed often at first, when much changes, and then seldom, so that they
    /// do not flap. Where valves allow two answers, keeping EPANET's rhythm tends to find EPANET's.
    /// </summary>
    private static bool IsReviewDue(int iteration) => iteration % (iteration <= 10 ? 2 : 20) == 0;

    private static void Linearise<T>(Workspace work, Opening opening = Opening.FromFlows)
        where T : unmanaged, ILanes<T>
    {
        if (opening != Opening.FromGivenLosses)
        {
            PipeLosses.OfEdges<T>(work.Model.Skeleton, work.Model.Pipes, work);
        }

        for (var lane = 0; lane < T.Width; lane++)
        {
            if (work.Moving[lane] > 0)
            {
                new DeviceLane(work, lane).Resist();
            }
        }

        NewtonStep<T>.Assemble(work.Model.Skeleton, work);
        for (var lane = 0; lane < T.Width; lane++)
        {
            if (work.Moving[lane] > 0)
            {
                new DeviceLane(work, lane).PinHeads();
            }
        }
    }
}
