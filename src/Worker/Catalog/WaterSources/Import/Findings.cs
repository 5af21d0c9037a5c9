using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>What was detected in one table, and what is wrong with it.</summary>
internal sealed class Findings(Columns columns)
{
    private readonly List<string> _used = [];

    public List<Problem> Problems { get; } = [];

    public string Summary => $"{Prefix}{columns.Table.Format}; {string.Join(", ", _used)}";

    private string Prefix => columns.Table.Name is { } name ? $"{Words.Quote(name)}: " : "";

    public void Used(string what) => _used.Add(what);

    public void Used(Field field, int column, string? unit = null)
    {
        var inUnit = unit is null ? "" : $" in {unit}";
        _used.Add($"{field.ToString().ToLowerInvariant()} from {columns.NameOf(column)}{inUnit}");
    }

    public void Problem(int line, string message) => Problems.Add(new Problem(line, Prefix + message));

    /// <summary>
    /// One problem for all the values of a column that were not understood, at the line of the first.
    /// </summary>
    public void Unknown(int column, IEnumerable<IGrouping<string, Row>> values, string consequence)
    {
        var unknown = values.OrderByDescending(value => value.Count()).ToList();
        if (unknown.Count == 0)
        {
            return;
        }

        var firstLine = unknown.Min(value => value.First().Line);
        var examples = Words.Some(unknown.Select(value => $"{Words.Quote(value.Key)} ({value.Count():N0})"), most: 10);
        Problem(firstLine, $"unknown values in {columns.NameOf(column)}, {consequence}: {examples}");
    }
}
