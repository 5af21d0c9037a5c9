using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>How the first iteration gets its losses and gradients.</summary>
internal enum Opening
{
    FromFlows,

    /// <summary>The workspace already holds them.</summary>
    FromGivenLosses,

    /// <summary>The same, and a pump given by power runs on where the first step leaves it a trickle.</summary>
    Primed,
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

    /// <summary>A step that closes wider gaps loses water to rounding, which one more step finds again.</summary>
    private const double LongestExactStepM = 1e4;

    private const int EagerIterations = 50;
    private const int MostIterations = 400;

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

        // A scenario that settled was traced then.
        for (var lane = 0; lane < scenarios; lane++)
        {
            if (!work.Converged[lane])
            {
                work.Model.Zones.Trace(work.Operations(lane), work.ZoneRoots(lane));
            }
        }
    }

    private static void Solve<T>(Workspace work, int scenarios, double toleranceM, Opening opening)
        where T : unmanaged, ILanes<T>
    {
        var skeleton = work.Model.Skeleton;
        Span<double> imbalanceM = stackalloc double[EightLanes.Count];
        Array.Clear(work.Converged);
        Array.Clear(work.LastChanged);
        work.Moving.Span.Clear();
        work.Moving.Span[..scenarios].Fill(1);
        Linearise<T>(work, opening);

        for (var iteration = 1; iteration <= MostIterations && work.Moving.Span.Contains(1); iteration++)
        {
            StarMesh<T>.Solve(skeleton.Elimination, work);
            NewtonStep<T>.Apply(skeleton, work);
            for (var lane = 0; lane < scenarios; lane++)
            {
                var primed = opening == Opening.Primed && iteration == 1;
                var isMoving = work.Moving[lane] > 0;
                imbalanceM[lane] = isMoving ? AdjustDevices(new DeviceLane(work, lane), iteration, primed) : 0;
                if (work.Residual[lane] > LongestExactStepM)
                {
                    imbalanceM[lane] = double.PositiveInfinity;
                }
            }

            Linearise<T>(work);
            var changed = false;
            for (var lane = 0; lane < scenarios; lane++)
            {
                if (work.Moving[lane] > 0 && work.Residual[lane] + imbalanceM[lane] < toleranceM)
                {
                    var settled = !ReviewModes(new DeviceLane(work, lane), iteration);
                    work.Converged[lane] = settled;
                    work.Moving[lane] = settled ? 0 : 1;
                    changed |= !settled;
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
    /// At first, modes follow every step, in EPANET's rhythm: where valves allow two answers, that tends to find
    /// EPANET's. It can also go round in circles, so later they change one at a time, after the flows settle.
    /// </summary>
    /// <returns>The head that the adjustments could be worth; infinite where a mode changed.</returns>
    private static double AdjustDevices(DeviceLane devices, int iteration, bool primed)
    {
        var eager = iteration <= EagerIterations;
        var imbalanceM = devices.Restrain(primed) + devices.Regulate(mayChangeModes: eager);
        if (iteration % IterationsBetweenReviews(iteration) != 0)
        {
            return imbalanceM;
        }

        return ChangeModes(devices, iteration) ? double.PositiveInfinity : imbalanceM;
    }

    private static int IterationsBetweenReviews(int iteration) =>
        iteration switch
        {
            <= 10 => 2,
            <= EagerIterations => 20,
            _ => 25,
        };

    /// <summary>Once the flows have settled, every device and every pressure switch has its say.</summary>
    /// <returns>Whether any link changed.</returns>
    private static bool ReviewModes(DeviceLane devices, int iteration)
    {
        var changedItself = ChangeModes(devices, iteration);
        var wasSwitched = devices.ApplyPressureSwitches();
        return changedItself || wasSwitched || devices.OpenToStillZones();
    }

    private static bool ChangeModes(DeviceLane devices, int iteration) =>
        iteration <= EagerIterations ? devices.Review() : devices.ChangeOneMode(iteration);

    private static void Linearise<T>(Workspace work, Opening opening = Opening.FromFlows)
        where T : unmanaged, ILanes<T>
    {
        if (opening == Opening.FromFlows)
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
