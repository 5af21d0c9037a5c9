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

    /// <summary>A list with these columns, separated by bars, after a position of its own for each row.</summary>
    public static SourceList Of(string header, params string[] rows) => Read(Text(header, rows));

    public static string Text(string header, params string[] rows) =>
        $"lat|lon|{header}\n" + string.Concat(rows.Select((row, index) => $"35.7|{137_700 + index}e-3|{row}\n"));

    public static ListOptions Flags(params string[] arguments) => new ListFlags(arguments).ToOptions();

    /// <summary>Each source's kind, with "!" after it if it is out of service.</summary>
    public static string States(this SourceList list) =>
        string.Join(' ', list.Sources.Select(source => source.Kind.Name() + (source.InService ? "" : "!")));

    public static string Ids(this SourceList list) => string.Join(' ', list.Sources.Select(source => source.Id));

    public static string OnlyProblem(this SourceList list) => Assert.Single(list.Problems).Message;

    public static IEnumerable<ListedSource> Unlined(this SourceList list) =>
        list.Sources.Select(source => source with { Line = 0 });
}
