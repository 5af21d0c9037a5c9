using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Something in a file that a person should look at. Line 0 stands for the file as a whole.</summary>
internal sealed record Problem(int Line, string Message)
{
    private const int MostShown = 20;

    public override string ToString() => Line == 0 ? Message : $"line {Line}: {Message}";

    /// <summary>Prints the first of them as warnings.</summary>
    public static void Warn(string path, IReadOnlyCollection<Problem> problems)
    {
        foreach (var problem in problems.OrderBy(problem => problem.Line).Take(MostShown))
        {
            Output.Note($"warning: {path}: {problem}");
        }

        if (problems.Count > MostShown)
        {
            Output.Note($"warning: {path}: and {problems.Count - MostShown:N0} more");
        }
    }
}
