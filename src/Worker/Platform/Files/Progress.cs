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
            var seconds = $"{Stopwatch.GetElapsedTime(_start).TotalSeconds:0.0}";
            Output.Note($"{seconds.PadLeft(5)} s  {what}");
        }
    }
}
