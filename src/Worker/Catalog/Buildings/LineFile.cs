using HydrantDispatch.Solver.ServiceLines;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>What the user says of a service line, where its file does not.</summary>
internal sealed record LineOptions
{
    public string? Encoding { get; init; }

    public Unit? FlowUnit { get; init; }

    /// <summary>The point at the main.</summary>
    public string? Main { get; init; }

    public IReadOnlyDictionary<LineField, string> Columns { get; init; } = new Dictionary<LineField, string>();
}

/// <summary>Reads a table with a row for each section of a service line, and works the line out.</summary>
internal static class LineFile
{
    private static readonly string[] NamesOfMain = ["main", "配水管", "本管"];

    /// <returns>The sheet, whose doubts include those about the file.</returns>
    /// <exception cref="UserException">The file cannot be read, or its rows make no service line.</exception>
    public static LineSheet Calculate(string path, LineOptions options)
    {
        var table = TableOf(path, options);
        var rows = table.Rows;
        if (rows.Count == 0)
        {
            throw new UserException($"{path}: there are no rows under the header");
        }

        // One past the limit is enough for the refusal.
        List<LineSection> sections = [.. rows.Take(ServiceLine.MostSections + 1).Select(table.SectionOf)];
        try
        {
            var sheet = ServiceLine.Calculate(sections, MainAmong(sections, options.Main, path));
            return sheet with { Doubts = [.. table.Doubts(), .. sheet.Doubts] };
        }
        catch (ServiceLineException invalid)
        {
            throw new UserException($"{path}: line {rows[invalid.Section].Line}: {invalid.Message}", invalid);
        }
    }

    private static LineTable TableOf(string path, LineOptions options)
    {
        int Score(string[] header) => new FieldColumns<LineField>(header, LineFields.Known, options.Columns).Count;

        var read = DataFile.Read(path, options.Encoding, Score);
        var tables = read.Select(table => new LineTable(path, new Sheet(table), options)).ToList();
        return tables.FindAll(table => table.WhyUnusable is null) switch
        {
            [var only] => only,
            [] => throw new UserException(
                $"{path}: {tables.FirstOrDefault()?.WhyUnusable ?? "the file holds no rows"}"
            ),
            _ => throw new UserException($"{path}: several sheets hold a service line; save each by itself"),
        };
    }

    private static string? MainAmong(List<LineSection> sections, string? named, string path)
    {
        string[] points = [.. sections.SelectMany(section => new[] { section.From, section.To })];
        if (named is null)
        {
            return Array.Find(points, point => NamesOfMain.Contains(Words.Key(point)));
        }

        return Array.Find(points, point => point == Words.Narrow(named))
            ?? throw new UserException($"{path}: --main: no section has a point {Words.Quote(named)}");
    }
}
