using HydrantDispatch.Solver.Planning;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Calls the planner with a clock, and sees to it that not even a fault in the solver leaves a fire unanswered.
/// </summary>
internal sealed partial class GuardedPlanner(ILogger<GuardedPlanner> log)
{
    public Decision Decide(Snapshot snapshot, PlanningEvent happened, TimeSpan timeLeft)
    {
        try
        {
            using var deadline = new CancellationTokenSource(timeLeft);
            return Planner.Decide(snapshot, happened, deadline.Token);
        }
        catch (Exception error) when (snapshot.Streets is not null)
        {
            LogFailedWithStreets(log, error);
            return Decide(snapshot with { Streets = null, LacksStreets = true }, happened, timeLeft);
        }
        catch (Exception error) when (snapshot.Networks.Count > 0)
        {
            LogFailed(log, error, string.Join(", ", snapshot.Networks.Keys));
            var unusable = snapshot.Networks.Keys.ToDictionary(name => name, NetworkState? (_) => null);
            return Planner.Decide(snapshot with { Networks = unusable }, happened);
        }
    }

    [LoggerMessage(LogLevel.Error, "Planning failed, and is tried again without the streets")]
    private static partial void LogFailedWithStreets(ILogger log, Exception error);

    [LoggerMessage(LogLevel.Error, "The check failed on {Networks}, so their plans go out unverified")]
    private static partial void LogFailed(ILogger log, Exception error, string networks);
}
