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

    public void Used(Field field, int column, string? unit = null) =>
        _used.Add(
            $"{field.ToString().ToLowerInvariant()} from {columns.NameOf(column)}{(unit is null ? "" : $" in {unit}")}"
        );

    public void Problem(int line, string message) => Problems.Add(new Problem(line, Prefix + message));

    /// <summary>One problem for all the values of a column that were not understood, at the line of the first.</summary>
    public void Unknown(int column, IEnumerable<IGrouping<string, Row>> values, string consequence)
    {
        if (values.OrderByDescending(value => value.Count()).ToList() is [_, ..] unknown)
        {
            var examples = Words.Some(
                unknown.Select(value => $"{Words.Quote(value.Key)} ({value.Count():N0})"),
                most: 10
            );
            Problem(
                unknown.Min(value => value.First().Line),
                $"unknown values in {columns.NameOf(column)}, {consequence}: {examples}"
            );
        }
    }
}
