using System.Diagnostics;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Bench;

internal static class Measure
{
    public static double Seconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Repeats the work for two seconds, by when it is optimised as in a running worker.</summary>
    public static double FastestSeconds(Action work)
    {
        List<double> rounds = [];
        while (rounds.Count < 3 || rounds.Sum() < 2)
        {
            rounds.Add(Seconds(work));
        }

        return rounds.Min();
    }

    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[Math.Max((int)Math.Ceiling(share * sorted.Length) - 1, 0)];
    }

    public static double GeometricMean(this IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>Runs the program, and returns the time from its start to its exit and its peak memory.</summary>
    public static async Task<(double Seconds, long PeakBytes)> ProgramAsync(string[] arguments, string? postgres = null)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "hydrant-dispatch.dll");
        var start = new ProcessStartInfo("dotnet", [program, .. arguments]);
        start.Environment[Servers.PostgresSetting] = postgres;
        var peakBytes = 0L;
        var clock = Stopwatch.StartNew();
        using var process = ChildProcess.Start(start);
        var stdout = process.StandardOutput.ReadToEndAsync();
        var stderr = process.StandardError.ReadToEndAsync();

        // The kernel keeps the peak, but only while the process lives.
        while (!process.WaitForExit(20))
        {
            process.Refresh();
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        new ProcessResult(process.ExitCode, await stdout, await stderr).EnsureSuccess();
        return (clock.Elapsed.TotalSeconds, peakBytes);
    }

    public static double PeakMegabytes(this RunningWorker worker)
    {
        using var process = Process.GetProcessById(worker.ProcessId);
        return process.PeakWorkingSet64 / 1e6;
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            return 0;
        }
    }
}
