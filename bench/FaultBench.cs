using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>The long form of the test suite's fault drill.</summary>
internal static class FaultBench
{
    private const int Incidents = 2000;
    private const int KillsEach = 10;

    public static async Task<bool> RunAsync()
    {
        var drill = await FaultDrill.RunAsync(Incidents, KillsEach, Output.Note);
        var byVictim = drill.Recoveries.GroupBy(kill => kill.Victim, kill => kill.Time.TotalSeconds);
        Output.Table(["killed", ">times", ">back in, median s", ">longest s"], byVictim.Select(Cells));
        Output.Line(
            $"{drill.Answered} of {Incidents} answered, {drill.Released} released; "
                + $"{drill.TwoBodies} versions with two bodies; {drill.HeldAtEnd} sources left held; "
                + $"{drill.InErrorQueues} in error queues; {drill.SilentOutages} outages with readiness green"
        );
        return drill == new DrillResult(Incidents, Incidents, 0, 0, 0, 0, drill.Recoveries)
            && drill.Recoveries.All(kill => kill.Time < TimeSpan.FromSeconds(15));
    }

    private static string[] Cells(IGrouping<string, double> seconds) =>
        [seconds.Key, $"{seconds.Count()}", $"{seconds.Quantile(0.5):0.0}", $"{seconds.Max():0.0}"];
}
