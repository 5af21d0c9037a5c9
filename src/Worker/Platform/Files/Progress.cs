using System.Diagnostics;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Names each step of an import that is large enough to keep its user waiting.</summary>
internal sealed class Progress(bool isLong)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public void Step(string what)
    {
        if (isLong)
        {
            Output.Note($"{Stopwatch.GetElapsedTime(_start).TotalSeconds, 5:0.0} s  {what}");
        }
    }
}
