using System.Diagnostics;

namespace HydrantDispatch.Tests.Support;

/// <summary>An import to which something has happened while it held the planning lock.</summary>
internal sealed class StalledImport(Process process) : IDisposable
{
    /// <summary>Imports a list, and catches the import in its commit, where the mishap befalls it.</summary>
    public static async Task<StalledImport> StartAsync(
        Deployment service,
        Cli cli,
        string csv,
        Func<Process, Task> mishap
    )
    {
        using var folder = new TempFolder();

        // The commit changes this row, which fires only read.
        await using var obstacle = await service.HoldAsync("SELECT FROM catalog FOR UPDATE");
        var process = cli.Start("import", "hydrants", folder.Write("hydrants.csv", csv), "--force");
        await service.UntilAsync(
            "EXISTS (SELECT FROM pg_stat_activity WHERE @pid = ANY (pg_blocking_pids(pid)))",
            new { pid = obstacle.ProcessID }
        );
        await mishap(process);
        return new StalledImport(process);
    }

    /// <summary>Lets it go on if it was frozen, and returns its exit code.</summary>
    public async Task<int> ResumeAsync()
    {
        if (!process.HasExited)
        {
            await ChildProcess.SignalAsync(process.Id, "CONT");
        }

        await process.WaitForExitAsync().WaitAsync(ChildProcess.Patience);
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
