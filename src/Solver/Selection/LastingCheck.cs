namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// Another check, which also refuses a candidate with which some hydrant would not last the hold time.
/// </summary>
/// <param name="doomed">The hydrants that will not last, whatever is chosen.</param>
public sealed class LastingCheck(
    ISafetyCheck check,
    IReadOnlyCollection<FireDraw> others,
    IReadOnlySet<string> doomed,
    TimeSpan hold
) : ISafetyCheck
{
    /// <summary>
    /// Each costs several solves. Where this many have failed, the whole neighbourhood shares one tank.
    /// </summary>
    private const int MostFailures = 16;

    private int _failures;

    public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
        IReadOnlyList<FireDraw> chosen,
        IReadOnlyList<FireDraw> candidates
    )
    {
        foreach (var (candidate, refusal) in check.TryEach(chosen, candidates))
        {
            if (refusal is null && !Lasts(chosen, candidate))
            {
                _failures++;
                yield return (candidate, new Refusal(RefusalReason.ThinMargin));
            }
            else
            {
                yield return (candidate, refusal);
            }
        }
    }

    private bool Lasts(IReadOnlyList<FireDraw> chosen, FireDraw candidate)
    {
        if (candidate.Mains is not { } mains)
        {
            return true;
        }

        FireDraw[] flowing = [.. others.Concat(chosen).Append(candidate).Where(draw => draw.Mains == mains)];
        FireDraw[] watched = [.. flowing.Where(draw => draw.IsCheckable && !doomed.Contains(draw.Id))];
        return _failures < MostFailures && new Endurance(mains, flowing, watched, hold).AllLast();
    }
}
