using System.Diagnostics;
using System.Text;

namespace HydrantDispatch.Tests.Support;

internal sealed record ProcessResult(int ExitCode, string Stdout, string Stderr)
{
    public ProcessResult EnsureSuccess() =>
        ExitCode == 0
            ? this
            : throw new InvalidOperationException($"The program exited with {ExitCode}:\n{Stderr}{Stdout}");
}

internal static class ChildProcess
{
    /// <summary>
    /// How long a program may take before it counts as hung. Generous, since a busy machine is no fault.
    /// </summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Process Start(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        return Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
    }

    /// <param name="signal">Such as <c>STOP</c>, <c>CONT</c> or <c>TERM</c>.</param>
    public static Task SignalAsync(int processId, string signal) =>
        RunAsync(new ProcessStartInfo("sh", ["-c", $"kill -{signal} {processId}"]));

    public static async Task<ProcessResult> RunAsync(ProcessStartInfo start)
    {
        using var process = Start(start);
        var stdout = process.StandardOutput.ReadToEndAsync();
        var stderr = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} did not end:\n{await stderr}"
            );
        }

        return new ProcessResult(process.ExitCode, await stdout, await stderr);
    }
}
