namespace HydrantDispatch.Tests.Support;

internal static class Paths
{
    public static string Root { get; } = FindRoot();

    public static string InRepository(string path) => Path.Combine(Root, path);

    /// <summary>A file of the public test data, which is not part of the project. Skips the test where it is absent.</summary>
    public static string PublicData(string path)
    {
        var folder = Environment.GetEnvironmentVariable("HYDRANT_TEST_DATA") ?? InRepository("../shared/data");
        Skip.IfNot(Directory.Exists(folder), "The public test data is absent; HYDRANT_TEST_DATA can name its folder.");
        return Path.Combine(folder, path);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "HydrantDispatch.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
