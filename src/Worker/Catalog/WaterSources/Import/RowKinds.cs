using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Gives each row of a table its kind, and says how.</summary>
internal sealed class RowKinds
{
    private const string HowToMap = "--map 'VALUE=KIND' gives a value its kind";

    private readonly Columns _columns;
    private readonly Findings _findings;
    private readonly List<KindColumn> _found;

    /// <summary>The kind of a row that gives none, by the user or the sheet's name.</summary>
    private readonly SourceKind? _given;

    public RowKinds(Columns columns, Findings findings, ListOptions options)
    {
        _columns = columns;
        _findings = findings;
        _given = options.Kind ?? KindWords.OfHeading(columns.Table.Name)?.Kind;
        _found = [.. KindColumns.Find(columns, findings.Spare), .. KindColumns.Mapped(columns, options.Map)];
    }

    public static bool AreGiven(Columns columns) =>
        KindColumns
            .Find(columns, columns.All)
            .SelectMany(column => column.Meanings.Values)
            .Any(told => told.Evidence is KindEvidence.Folder or KindEvidence.Hydrant or KindEvidence.OtherKind);

    /// <summary>The rows that are water sources, each with its kind.</summary>
    public List<(Row Row, SourceKind Kind)> Read(string fileName)
    {
        var rows = _columns.Table.Rows.Select(row => (Row: row, Told: Told(row))).ToList();
        var anyTold = rows.Exists(row => row.Told?.Evidence > KindEvidence.Build);
        var otherwise = anyTold ? _given : KindOfAll(fileName);
        var strangers = otherwise is null
            ? Strangers([.. rows.Where(row => row.Told is null).Select(row => row.Row)])
            : [];
        rows.RemoveAll(row => strangers.Contains(row.Row));

        // What a word such as "underground" or a name only hints at gives way to a kind that holds for all.
        if (otherwise is not null)
        {
            rows = rows.ConvertAll(row =>
                row.Told?.Evidence < KindEvidence.Folder ? (row.Row, row.Told with { Kind = otherwise }) : row
            );
        }

        ReportTold(rows);
        rows.RemoveAll(row => row.Told is { Kind: null });
        ReportAssumed(rows, otherwise ?? SourceKind.Hydrant);
        if (otherwise is null)
        {
            ReportHints(rows);
        }

        return rows.ConvertAll(row => (row.Row, row.Told?.Kind ?? otherwise ?? SourceKind.Hydrant));
    }

    private static bool NamesOtherKind(string text) =>
        KindWords.Read(text) is { Sureness: Sureness.Sure, Kind: not SourceKind.Hydrant };

    /// <summary>Of two hints, "tank" says more than "pillar".</summary>
    private static bool Outweighs(ToldKind told, ToldKind other)
    {
        var saysMore = told.Kind is not (null or SourceKind.Hydrant) && other.Kind == SourceKind.Hydrant;
        return told.Evidence == other.Evidence ? saysMore : told.Evidence > other.Evidence;
    }

    private ToldKind? Told(Row row)
    {
        ToldKind? best = null;
        foreach (var column in _found)
        {
            var told = column.Meanings.GetValueOrDefault(row[column.Column]);
            if (told is not null && (best is null || Outweighs(told, best)))
            {
                best = told;
            }
        }

        return best;
    }

    /// <summary>Where no row gives a kind: the given one, else the one that the file is named for.</summary>
    private SourceKind? KindOfAll(string fileName)
    {
        if (_given is { } given)
        {
            _findings.Used($"each taken as {given.Name()}");
            return given;
        }

        var inName = KindWords.OfHeading(fileName);
        if (inName is { Kind: { } named and not SourceKind.Hydrant, IsWhole: true, Sureness: Sureness.Sure })
        {
            var message = $"no column gives a kind, so each row is taken as {named.Name()}, by the file's name";
            _findings.Problem(0, $"{message}. Confirm that with --kind {named.Name()}, or name another kind");
            return named;
        }

        _findings.Lacks(Field.Kind, "every row is taken as a hydrant");
        if (inName?.Kind is { } hinted and not SourceKind.Hydrant)
        {
            var message = "no column gives a kind, so every row is a hydrant";
            _findings.Problem(0, $"{message}. If the file's name is right, add --kind {hinted.Name()}");
        }

        return null;
    }

    /// <summary>Of the rows that give no kind, those that cannot be taken for hydrants.</summary>
    private HashSet<Row> Strangers(List<Row> untold)
    {
        // Where one folder is for hydrants, another that names no kind holds something else.
        var folders = _found
            .Where(column => column.Column == _columns.Folder)
            .SelectMany(column => column.Meanings.Values);
        var hydrantsHaveFolder = folders.Any(told => told.Kind == SourceKind.Hydrant);
        var strangers = untold.FindAll(row => hydrantsHaveFolder && row[_columns.Folder].Length > 0);
        if (_columns.Folder is { } folder)
        {
            _findings.Values(folder, strangers, "no kind of source in", "so not loaded", HowToMap);
        }

        var outlines = untold.Where(row => row.Shape?.NumPoints > 1).Except(strangers).ToList();
        foreach (var row in outlines)
        {
            _findings.Problem(row.Line, "the row is not loaded: it is an outline, and gives no kind", cause: "outline");
        }

        return [.. strangers, .. outlines];
    }

    private void ReportTold(List<(Row Row, ToldKind? Told)> rows)
    {
        var byColumn = rows.Where(row => row.Told is not null).ToLookup(row => row.Told!.Column);
        foreach (var column in _found.Select(found => found.Column).Distinct())
        {
            var kinds = byColumn[column].ToLookup(row => row.Told!.Kind?.Name() ?? "", row => row.Row);
            var unknown = _columns.Table.Rows.Where(row => IsUnknown(row, column)).ToList();

            // One that decides nothing is still worth showing as unused if it has values that are not understood.
            if (kinds.Count > 0 || unknown.Count == 0)
            {
                var meanings = kinds.Where(kind => kind.Key.Length > 0).Concat(unknown.GroupBy(_ => "nothing"));
                _findings.Read(Field.Kind, column, meanings);
            }

            _findings.Values(column, kinds[""], "not water sources by", "and not loaded", HowToMap);

            // Names are mostly words of their own.
            var isLabel = IsLabel(column);
            var inPart = byColumn[column].Where(row => !isLabel && row.Told is { IsWhole: false, Kind: not null });
            _findings.Values(
                column,
                inPart.Select(row => row.Row),
                "unknown words in",
                "so read by the rest",
                HowToMap
            );
        }
    }

    private void ReportAssumed(List<(Row Row, ToldKind? Told)> rows, SourceKind otherwise)
    {
        var taken = $"taken as {otherwise.Name()}";
        foreach (var column in _found.Where(found => found.HoldsKinds).Select(found => found.Column).Distinct())
        {
            // A folder or a name says less than a column of kinds would have.
            var isLabel = IsLabel(column);
            bool IsAssumed(ToldKind? told) =>
                told is null || (!isLabel && told.Kind == otherwise && told.Evidence <= KindEvidence.Name);

            var unknown = rows.Where(row => IsAssumed(row.Told) && IsUnknown(row.Row, column));
            _findings.Values(column, unknown.Select(row => row.Row), "unknown values in", taken, HowToMap);
        }

        var untold = rows.Count(row => row.Told is null);
        if (untold > 0 && untold < rows.Count)
        {
            _findings.Note($"no kind was found for {Words.Count(untold, "row")}, each {taken}");
        }
    }

    /// <summary>Words for other kinds beside rows that are hydrants for want of better, or because all are.</summary>
    private void ReportHints(List<(Row Row, ToldKind? Told)> rows)
    {
        var areAllHydrants = rows.TrueForAll(row => row.Told is null or { Kind: SourceKind.Hydrant });
        bool IsInDoubt(ToldKind? told) =>
            told is null
            || told is { Kind: SourceKind.Hydrant, Evidence: <= KindEvidence.Name }
            || (areAllHydrants && told.Evidence != KindEvidence.User);

        var hydrants = rows.Where(row => IsInDoubt(row.Told)).Select(row => row.Row).ToList();
        var ofKinds = _found.Where(found => found.HoldsKinds).Select(found => found.Column);
        foreach (var column in _findings.Spare.Union(_columns.Filled(Field.Name)).Except(ofKinds))
        {
            var hinting = Columns.RowsWhere(hydrants, column, NamesOtherKind);
            _findings.Values(column, hinting, "another kind may be meant in", "but taken as hydrant", HowToMap);
        }
    }

    private bool IsLabel(int column) => column == _columns.Folder || _columns.Candidates(Field.Name).Contains(column);

    private bool IsUnknown(Row row, int column) =>
        row[column].Length > 0
        && !_found.Exists(found => found.Column == column && found.Meanings.ContainsKey(row[column]));
}
