using System.Text.RegularExpressions;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Architecture;

/// <summary>
/// Each folder is a floor, and may use only those below it, which also rules out cycles. A floor includes the
/// folders inside it that are not floors themselves. The build refuses unused usings, so the names of other floors
/// in a file are what it depends on.
/// </summary>
public sealed partial class FloorTests
{
    /// <summary>From the ground up.</summary>
    private static readonly string[] Floors =
    [
        "Contracts",
        "Solver.Geography",
        "Solver.Networks",
        "Solver.Inp",
        "Solver.Hydraulics",
        "Solver.Quality",
        "Solver.Supply",
        "Solver.Streets",
        "Solver.ServiceLines",
        "Solver.Selection",
        "Solver.Rating",
        "Solver.Leakage",
        "Solver.Calibration",
        "Solver.Planning",
        "Worker.Platform",
        "Worker.Platform.Cli",
        "Worker.Platform.Database",
        "Worker.Platform.Files",
        "Worker.Platform.Messaging",
        "Worker.Platform.Http",
        "Worker.Platform.Access",
        "Worker.Catalog",
        "Worker.Catalog.Networks",
        "Worker.Catalog.WaterSources",
        "Worker.Catalog.Districts",
        "Worker.Catalog.Streets",
        "Worker.Catalog.PrePlans",
        "Worker.Catalog.Outages",
        "Worker.Catalog.Measurements",
        "Worker.Catalog.Calibrations",
        "Worker.Catalog.Buildings",
        "Worker.Catalog.Imports",
        "Worker.Incidents",
        "Worker.Precompute",
        "Worker.Leakage",
        "Worker.Host",
    ];

    private static readonly string Source = Paths.InRepository("src");

    private static readonly (string Path, string Folder, string Text)[] Files =
    [
        .. from path in Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
        let relative = Path.GetRelativePath(Source, path)
        let folder = Path.GetDirectoryName(relative)!.Replace(Path.DirectorySeparatorChar, '.')
        select (relative, folder, File.ReadAllText(path)),
    ];

    [Fact]
    public void A_folder_uses_only_the_floors_below_it()
    {
        var upward =
            from file in Files
            from used in NamespacesIn(file.Folder, file.Text)
            where FloorOf(used) > FloorOf(file.Folder)
            select $"{file.Path} uses {used}";

        Assert.Empty(upward);
    }

    [Fact]
    public void Every_file_is_on_a_floor_and_in_the_namespace_of_its_folder()
    {
        var astray = Files.Where(file =>
            FloorOf(file.Folder) < 0 || !file.Text.Contains($"namespace HydrantDispatch.{file.Folder};")
        );

        Assert.Equal(["Program.cs"], astray.Select(file => Path.GetFileName(file.Path)));
    }

    [Fact]
    public void The_solver_knows_no_server_and_reads_no_clock()
    {
        var references = typeof(HydrantDispatch.Solver.Planning.Policy).Assembly.GetReferencedAssemblies();
        var foreign = references.Select(assembly => assembly.Name!).Where(name => !OwnOrMathematics().IsMatch(name));
        var solver = Files.Where(file => file.Folder.StartsWith("Solver", StringComparison.Ordinal));

        Assert.Empty(foreign);
        Assert.Empty(solver.Where(file => Clock().IsMatch(file.Text)).Select(file => file.Path));
    }

    private static int FloorOf(string name) =>
        Array.FindLastIndex(Floors, floor => $"{name}.".StartsWith($"{floor}.", StringComparison.Ordinal));

    /// <summary>Those of the usings, and those that qualify a name in the code.</summary>
    private static IEnumerable<string> NamespacesIn(string folder, string text)
    {
        var inFull = FullName().Matches(text).Select(match => match.Groups["name"].Value);
        var inPart = WorkerFolder().Matches(text).Select(match => $"Worker.{match.Value}");

        // Only inside the worker's namespace can its folders be named without it.
        return folder.StartsWith("Worker", StringComparison.Ordinal) ? inFull.Concat(inPart) : inFull;
    }

    [GeneratedRegex(@"\bHydrantDispatch\.(?<name>[\w.]+)")]
    private static partial Regex FullName();

    [GeneratedRegex(@"(?<![\w.])(Platform|Catalog|Incidents|Precompute|Leakage|Host)(\.[A-Z]\w+)+")]
    private static partial Regex WorkerFolder();

    [GeneratedRegex(@"^(System|HydrantDispatch\.Contracts|MathNet)\b")]
    private static partial Regex OwnOrMathematics();

    [GeneratedRegex(@"\b(DateTime(Offset)?\.(Utc)?Now|TimeProvider|Stopwatch|TickCount)\b")]
    private static partial Regex Clock();
}
