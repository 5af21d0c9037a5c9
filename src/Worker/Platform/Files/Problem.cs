using System.Text.Json.Serialization;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Something in a file that a person should look at. Line 0 stands for the file as a whole.</summary>
internal sealed record Problem(int Line, string Message)
{
    private const int MostShown = 20;
    private const int MostOfOneCause = 5;

    /// <summary>The same in all problems that differ only in their row.</summary>
    [JsonIgnore]
    public string? Cause { get; init; }

    /// <summary>Where it stands for many rows, all their lines.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? Lines { get; init; }

    public override string ToString() => Line == 0 ? Message : $"line {Line}: {Message}";

    /// <summary>In the order of their lines, with the many of one cause made into one.</summary>
    public static List<Problem> Gathered(IEnumerable<Problem> problems) =>
        [
            .. problems
                .OrderBy(problem => problem.Line)
                .GroupBy(problem => problem.Cause, (_, alike) => alike.ToList())
                .SelectMany(alike => alike[0].Cause is null || alike.Count <= MostOfOneCause ? alike : [AsOne(alike)])
                .OrderBy(problem => problem.Line),
        ];

    /// <summary>Prints the first of them as warnings.</summary>
    public static void Warn(string path, IEnumerable<Problem> problems)
    {
        var gathered = Gathered(problems);
        foreach (var problem in gathered.Take(MostShown))
        {
            Output.Note($"warning: {path}: {problem}");
        }

        if (gathered.Count > MostShown)
        {
            Output.Note($"warning: {path}: and {gathered.Count - MostShown:N0} more");
        }
    }

    private static Problem AsOne(List<Problem> alike)
    {
        var others = Words.Some(alike.Skip(1).Select(problem => $"{problem.Line}"));
        var message = $"{alike[0].Message}. Likewise {alike.Count - 1:N0} more rows, at lines {others}";
        return new Problem(alike[0].Line, message) { Lines = [.. alike.Select(problem => problem.Line)] };
    }
}
