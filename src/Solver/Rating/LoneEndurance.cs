using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// Whether each of many hydrants lasts when it flows alone. Running each through the time takes the whole network and
/// cannot be done eight at once, so all are first tried in the <see cref="WorstStates"/> that such a run could meet.
/// One that holds in them lasts, and one that fails at once does not. Any other gets a run of its own.
/// </summary>
internal static class LoneEndurance
{
    /// <returns>For each hydrant, the minute in which it fails, or null.</returns>
    public static int?[] FailureMinutes(Mains mains, FireDraw[] hydrants, TimeSpan hold, CancellationToken cancellation)
    {
        var lasting = SureToLast(mains, hydrants, hold, cancellation).ToHashSet();
        var failing = FailingAtOnce(mains, [.. hydrants.Except(lasting)], cancellation).ToHashSet();
        int? FailureMinute(FireDraw hydrant)
        {
            cancellation.ThrowIfCancellationRequested();
            return failing.Contains(hydrant) ? 0 : Endurance.FailureMinuteAlone(mains, hydrant, hold);
        }

        return Array.ConvertAll(hydrants, hydrant => lasting.Contains(hydrant) ? null : FailureMinute(hydrant));
    }

    /// <summary>The hydrants that hold in every one of the worst states.</summary>
    public static FireDraw[] SureToLast(Mains mains, FireDraw[] hydrants, TimeSpan hold, CancellationToken cancellation)
    {
        var mostLpm = hydrants.Max(hydrant => hydrant.FlowLpm);
        if (WorstStates.Of(mains.State, mostLpm, hold) is not { } states)
        {
            return [];
        }

        var lasting = hydrants;
        foreach (var state in states)
        {
            var floors = Array.ConvertAll(lasting, hydrant => (hydrant.Draw, hydrant.FloorM));
            var holds = Trials.Exceed(mains.In(state), floors, cancellation);
            lasting = [.. lasting.Where((_, index) => holds[index])];
        }

        return lasting;
    }

    /// <summary>One with no pressure at all is left to its run, which tries harder to find one.</summary>
    private static IEnumerable<FireDraw> FailingAtOnce(Mains mains, FireDraw[] hydrants, CancellationToken cancellation)
    {
        bool Fails(int index, double?[] pressuresM) => pressuresM[0] < hydrants[index].ThresholdM - Trials.ClearanceM;

        var alone = Array.ConvertAll(hydrants, hydrant => new[] { hydrant.Draw });
        var pressures = Trials.Run(mains, alone, Fails, mostSlackM: double.PositiveInfinity, cancellation);
        return hydrants.Where((_, index) => Fails(index, pressures[index]));
    }
}
