using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// Whether hydrants keep their pressure as tanks drain, controls act and demand moves. Long steps show whether any
/// comes near to failing, and only then do steps of a minute show which, and when.
/// </summary>
/// <param name="flowing">Every draw on the network, the watched ones among them.</param>
internal sealed class Endurance(Mains mains, FireDraw[] flowing, FireDraw[] watched, TimeSpan hold)
{
    private const long LongStepS = 1200;
    private const long ShortStepS = 60;

    private readonly Draw[] _draws = Array.ConvertAll(flowing, draw => draw.Draw);

    private enum Prospect
    {
        Safe,
        Close,
        Failing,
    }

    /// <summary>The minute in which one hydrant fails when it flows alone; null if it lasts.</summary>
    public static int? FailureMinuteAlone(Mains mains, FireDraw hydrant, TimeSpan hold)
    {
        var minutes = new Endurance(mains, [hydrant], [hydrant], hold).FailureMinutes();
        return minutes.TryGetValue(hydrant.Id, out var minute) ? minute : null;
    }

    /// <summary>Each watched hydrant that fails, with the minute in which it does.</summary>
    public Dictionary<string, int> FailureMinutes() =>
        LookAhead() == Prospect.Safe ? [] : Failures().DistinctBy(failure => failure.Hydrant).ToDictionary();

    public bool AllLast() =>
        LookAhead() switch
        {
            Prospect.Safe => true,
            Prospect.Close => !Failures().Any(),
            _ => false,
        };

    private Prospect LookAhead()
    {
        if (watched.Length == 0)
        {
            return Prospect.Safe;
        }

        var prospect = Prospect.Safe;
        var tanks = mains.State.Model.Tanks;
        var lastHeadsM = Array.ConvertAll(tanks, tank => mains.State.NodeHeads[tank.Node]);
        var lastSpareM = double.PositiveInfinity;
        foreach (var _ in Run(LongStepS))
        {
            var spareM = watched.Min(SpareM);
            if (spareM <= 0)
            {
                return Prospect.Failing;
            }

            // A pressure is lowest just before a pump starts, which no step shows. It falls no more than the tanks do.
            var headsM = Array.ConvertAll(tanks, tank => mains.Solver.SourceHeadM(tank.Node));
            var fallM = headsM.Select((headM, index) => lastHeadsM[index] - headM).DefaultIfEmpty().Max();
            if (Math.Min(lastSpareM, spareM) <= 2 * fallM)
            {
                prospect = Prospect.Close;
            }

            lastHeadsM = headsM;
            lastSpareM = spareM;
        }

        return prospect;
    }

    private IEnumerable<(string Hydrant, int Minute)> Failures()
    {
        List<FireDraw> holding = [.. watched];
        foreach (var elapsedS in Run(ShortStepS).TakeWhile(_ => holding.Count > 0))
        {
            foreach (var failed in holding.FindAll(draw => SpareM(draw) <= 0))
            {
                holding.Remove(failed);
                yield return (failed.Id, (int)Math.Ceiling(elapsedS / 60.0));
            }
        }
    }

    private IEnumerable<long> Run(long stepS) =>
        mains.Solver.RunOn(mains.State, _draws, (long)hold.TotalSeconds, stepS);

    /// <summary>How far above its threshold a hydrant is at the present step.</summary>
    private double SpareM(FireDraw draw) =>
        draw.Corrected(mains.Solver.PressureM(0, draw.Node), flowing) - draw.ThresholdM ?? double.NegativeInfinity;
}
