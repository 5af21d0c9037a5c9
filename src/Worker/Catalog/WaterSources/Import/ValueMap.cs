using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>What the user says that a value means: a kind or a status.</summary>
/// <param name="Subject">The value, or COLUMN:VALUE. Either may have colons of its own.</param>
internal sealed record ValueMap(string Subject, SourceKind? Kind, bool? InService)
{
    public const string Meanings = "hydrant, cistern, well, open-water, in-service, out-of-service";

    /// <summary>From [COLUMN:]VALUE=MEANING.</summary>
    public static ValueMap? Parse(string text)
    {
        var at = text.LastIndexOf('=');
        var subject = Row.Clean(text[..Math.Max(at, 0)]);
        var meaning = text[(at + 1)..].Trim().ToLowerInvariant();
        bool? inService = meaning is "in-service" or "out-of-service" ? meaning == "in-service" : null;
        var entry = new ValueMap(subject, Kinds.Parse(meaning), inService);
        return subject.Length == 0 || entry is { Kind: null, InService: null } ? null : entry;
    }

    /// <summary>The cells that the entries speak of. Where two speak of the same, the later counts.</summary>
    /// <param name="field">A value with no column is looked for first in this field's.</param>
    public static IEnumerable<(int Column, string Value, ValueMap Entry)> Find(
        IEnumerable<ValueMap> entries,
        Columns columns,
        Field field
    ) =>
        entries
            .Reverse()
            .SelectMany(entry => entry.CellsIn(columns, field), (entry, cell) => (cell.Column, cell.Value, entry))
            .DistinctBy(match => (match.Column, match.Value));

    public bool IsIn(Columns columns) => WithColumn(columns).Concat(Alone(columns)).Any();

    private List<(int Column, string Value)> CellsIn(Columns columns, Field field)
    {
        var named = WithColumn(columns).ToList();
        if (named.Count > 0)
        {
            return named;
        }

        var anywhere = Alone(columns).ToList();
        var inField = anywhere.FindAll(cell => columns.Candidates(field).Contains(cell.Column));
        var holders = anywhere.Select(cell => cell.Column).Distinct().ToList();
        if (inField.Count == 0 && holders.Count > 1)
        {
            throw new UserException(
                $"--map: {Words.Quote(Subject)} stands in the columns {Words.Some(holders.Select(columns.NameOf))}. "
                    + $"Say which is meant, as in {Words.Quote($"{columns.Table.Header[holders[0]]}:{Subject}")}"
            );
        }

        return inField.Count > 0 ? inField : anywhere;
    }

    private IEnumerable<(int Column, string Value)> WithColumn(Columns columns) =>
        from at in Enumerable.Range(0, Subject.Length)
        where Subject[at] == ':'
        from column in columns.Called(Subject[..at])
        from value in ValuesLike(Subject[(at + 1)..].Trim(), columns, column)
        select (column, value);

    private IEnumerable<(int Column, string Value)> Alone(Columns columns) =>
        from column in columns.All
        from value in ValuesLike(Subject, columns, column)
        select (column, value);

    private static IEnumerable<string> ValuesLike(string wanted, Columns columns, int column) =>
        columns.Table.Rows.Select(row => row[column]).Distinct().Where(value => Words.AreAlike(value, wanted));
}
