namespace HydrantDispatch.Tests.Support;

internal static class Paths
{
    public static string Root { get; } = FindRoot();

    public static string InRepository(string path) => Path.Combine(Root, path);

    /// <summary>
    /// The folder of public models and hydrant lists, which is not part of the project and may be absent.
    /// </summary>
    public static string PublicDataFolder =>
        Environment.GetEnvironmentVariable("HYDRANT_TEST_DATA") ?? InRepository("../shared/data");

    /// <summary>A file in that folder. A test that asks for one is skipped where the folder is absent.</summary>
    public static string PublicData(string path) =>
        Directory.Exists(PublicDataFolder)
            ? Path.Combine(PublicDataFolder, path)
            : throw new Xunit.SkipException("The public test data is absent; HYDRANT_TEST_DATA can name its folder.");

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
