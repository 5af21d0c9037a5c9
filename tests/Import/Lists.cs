using System.Text;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;

namespace HydrantDispatch.Tests.Import;

internal static class Lists
{
    public static SourceList Read(string text, ListOptions? options = null, string name = "list.csv") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    public static SourceList Read(byte[] bytes, ListOptions? options = null, string name = "list.csv")
    {
        using var folder = new TempFolder();
        return SourceList.Read(folder.Write(name, bytes), options ?? new ListOptions());
    }

    /// <summary>As a dry run with no database gives it.</summary>
    public static async Task<SourceList> LocateAsync(string text) =>
        (await new ListImport { DryRun = true }.RunAsync(null, Read(text), default)).List;

    /// <summary>The one source of a list that has this column besides its position.</summary>
    public static ListedSource With(string column, string value) =>
        Assert.Single(Read($"lat\tlon\t{column}\n35.1\t137.1\t{value}\n").Sources);

    public static IEnumerable<ListedSource> Unlined(this SourceList list) =>
        list.Sources.Select(source => source with { Line = 0 });
}
