using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>Whether hydrants keep their pressure as tanks drain and demand moves.</summary>
internal static class Endurance
{
    private const long CoarseStepS = 1200;
    private const long FineStepS = 60;

    /// <summary>The first of <paramref name="watched"/> to fail, and the minute in which it does. Long steps find whether one does, and short ones when.</summary>
    public static (string Hydrant, int Minute)? FirstFailure(
        Mains mains,
        FireDraw[] watched,
        FireDraw[] others,
        TimeSpan hold
    )
    {
        Draw[] draws = [.. others.Concat(watched).Select(fireDraw => fireDraw.Draw)];

        (string, int)? Run(long stepS)
        {
            foreach (var elapsedS in mains.Solver.RunOn(mains.State, mains.AgeS, draws, (long)hold.TotalSeconds, stepS))
            {
                if (
                    Array.Find(watched, fireDraw =>
                        !(mains.Solver.PressureM(0, fireDraw.Node) > fireDraw.ThresholdM)
                    ) is
                    { } failed
                )
                {
                    return (failed.Id, (int)Math.Ceiling(elapsedS / 60.0));
                }
            }

            return null;
        }

        return watched.Length > 0 && Run(CoarseStepS) is { } roughly ? Run(FineStepS) ?? roughly : null;
    }
}
