using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>Runs the fault drill on the recommended arrangement, for each way in which each part can fail.</summary>
internal static class FaultBench
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(15);

    private static readonly (string Part, string Mishap, Func<RedundantSite, Task<Fault>> Prepare)[] Faults =
    [
        ("worker", "killed", site => site.WorkerAsync(Mishap.Killed)),
        ("worker", "frozen", site => site.WorkerAsync(Mishap.Frozen)),
        ("worker", "cut off from PostgreSQL", site => site.CutWorkerAsync(links => links.Postgres)),
        ("worker", "cut off from RabbitMQ", site => site.CutWorkerAsync(links => links.RabbitMq)),
        ("import", "killed", site => site.ImportAsync(Mishap.Killed)),
        ("import", "frozen", site => site.ImportAsync(Mishap.Frozen)),
        ("import", "cut off", site => site.ImportAsync(Mishap.CutOff)),
        ("broker", "killed", site => site.BrokerAsync(Mishap.Killed)),
        ("broker", "frozen", site => site.BrokerAsync(Mishap.Frozen)),
        ("broker", "cut off", site => site.BrokerAsync(Mishap.CutOff)),
        ("standby", "frozen", site => site.FreezeStandbyAsync()),
        ("primary", "killed", site => site.PrimaryAsync(Mishap.Killed)),
        ("primary", "frozen", site => site.PrimaryAsync(Mishap.Frozen)),
        ("primary", "cut off", site => site.PrimaryAsync(Mishap.CutOff)),
    ];

    /// <param name="parts">None for all.</param>
    public static async Task<bool> RunAsync(string[] parts)
    {
        var known = Faults.Select(fault => fault.Part).Distinct().ToList();
        if (parts.Except(known).Any())
        {
            Output.Note($"the parts are {string.Join(", ", known)}");
            return false;
        }

        await using var site = await RedundantSite.StartAsync();
        List<(string Name, DrillResult Result)> drills = [];
        foreach (var (part, mishap, prepare) in Faults.Where(fault => parts is [] || parts.Contains(fault.Part)))
        {
            var result = await site.DrillAsync(prepare);
            drills.Add(($"{part} {mishap}", result));
            Output.Note($"{part} {mishap}: the longest wait was {result.LongestWait.TotalSeconds:0.0} s");
        }

        Output.Table(
            [
                "fault",
                ">fires",
                ">longest wait s",
                ">lost",
                ">two bodies",
                ">statuses",
                ">wrong",
                ">left held",
                ">rejected",
            ],
            drills.Select(drill => Cells(drill.Name, drill.Result))
        );
        var passed = drills.All(drill => drill.Result.Harm == Harm.None && drill.Result.LongestWait <= LongestWait);
        if (!passed)
        {
            site.KeepLogs();
        }

        return passed;
    }

    private static string[] Cells(string name, DrillResult result) =>
        [
            name,
            $"{result.Fires}",
            $"{result.LongestWait.TotalSeconds:0.0}",
            $"{result.Harm.LostFires}",
            $"{result.Harm.TwoBodies}",
            $"{result.Statuses}",
            $"{result.Harm.WrongStatuses}",
            $"{result.Harm.LeftHeld}",
            $"{result.Harm.Rejected}",
        ];
}
