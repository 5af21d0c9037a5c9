using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// Turns one table's rows into sources. A value that is not understood never loses its row, unless it is the position.
/// </summary>
internal static class SourceRows
{
    private const int LongestId = 100;
    private const int LongestNameAsId = 24;

    public static List<ListedSource> Read(
        Columns columns,
        Positions positions,
        Findings findings,
        SourceKind? givenKind,
        string fileName
    )
    {
        int? Use(Field field, int? column)
        {
            if (column is { } found)
            {
                findings.Used(field, found);
            }

            return column;
        }

        var origin = positions.Cells.Select(columns.NameOf).DefaultIfEmpty("the shapes");
        findings.Used($"position from {string.Join(" and ", origin)}");
        var id = Use(Field.Id, IdColumn(columns));
        var idOf = Identifiers(columns.Table, id);
        var otherwise = givenKind ?? Kinds.OfSheet(columns.Table.Name) ?? SourceKind.Hydrant;
        var kind = Kinds.Reader(columns, findings, otherwise);
        var node = Use(Field.Node, columns.First(Field.Node));
        var junctionOf = Identifiers(columns.Table, node);
        var inService = ServiceStates.Reader(columns, findings);
        var diameter = Quantity.DiameterMm.Reader(columns, findings, positions.DecimalMark);
        var volume = Quantity.VolumeM3.Reader(columns, findings, positions.DecimalMark);
        var elevation = Quantity.ElevationM.Reader(columns, findings, positions.DecimalMark);
        var flow = Quantity.FlowLpm.Reader(columns, findings, positions.DecimalMark);
        var addresses = columns.Filled(Field.Address).Except(positions.Cells);
        var address = Use(Field.Address, addresses.Cast<int?>().FirstOrDefault());

        ListedSource SourceOf(Row row, MapPoint position) =>
            new(row.Line, idOf(row), kind(row) ?? otherwise, position)
            {
                Junction = NullIfEmpty(junctionOf(row)),
                InService = inService(row),
                DiameterMm = diameter(row),
                VolumeM3 = volume(row),
                ElevationM = elevation(row),
                MeasuredFlowLpm = flow(row),
                Address = NullIfEmpty(row[address]),
            };

        var sources = new List<ListedSource>(columns.Table.Rows.Count);
        foreach (var row in columns.Table.Rows)
        {
            if (PositionToLoad(row, row[id], columns.Table.Header, positions, findings) is { } position)
            {
                sources.Add(SourceOf(row, position));
            }
        }

        if (columns.Table.Rows.All(row => kind(row) is null))
        {
            var hinted = givenKind is null ? Kinds.OfSheet(fileName) : null;
            NoteAssumedKind(otherwise, hinted, findings);
        }

        return sources;
    }

    private static string? NullIfEmpty(string text) => text.Length > 0 ? text : null;

    /// <summary>Null for a row that is not loaded. The reason is noted, unless the row is plainly a comment.</summary>
    private static MapPoint? PositionToLoad(Row row, string id, Row header, Positions positions, Findings findings)
    {
        var position = positions.Read(row);
        var fault = position is { } point ? Fault(row, point, id, header, positions) : NoPosition(row, positions);
        if (IsComment(row, positions))
        {
            if (fault is null)
            {
                findings.Problem(row.Line, "the row is not loaded: it starts with #, which marks a comment");
            }

            return null;
        }

        if (fault is not null)
        {
            var name = id.Length > 0 ? Words.Quote(id) : "the row";
            findings.Problem(row.Line, $"{name} is not loaded: {fault}");
            return null;
        }

        return position;
    }

    private static void NoteAssumedKind(SourceKind assumed, SourceKind? inFileName, Findings findings)
    {
        findings.Used($"each taken as {assumed.Name()}");
        if (inFileName is { } hinted && hinted != assumed)
        {
            findings.Problem(
                0,
                $"no column gives a kind, so every row is a {assumed.Name()}. "
                    + $"If the file's name is right, add --kind {hinted.Name()}"
            );
        }
    }

    /// <summary>The likeliest column whose values mostly differ: one full of "0" or "N/A" identifies nothing.</summary>
    /// <remarks>
    /// With no such column, a short name that each row has to itself is more use to a crew than a made-up id.
    /// </remarks>
    private static int? IdColumn(Columns columns)
    {
        var rows = columns.Table.Rows;
        bool MostlyRepeats(int column) => rows.DistinctBy(row => row[column]).Count() * 2 < rows.Count;
        bool IsShortAndUnique(int column) =>
            columns.Values(column).Count(value => value.Key.Length <= LongestNameAsId) == rows.Count;

        var ids = columns.Filled(Field.Id).OrderBy(MostlyRepeats);
        var names = columns.IsNamed(Field.Id) ? [] : columns.Filled(Field.Name).Where(IsShortAndUnique);
        return ids.Concat(names).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Some tools write a whole column of whole numbers as 12.0.</summary>
    private static Func<Row, string> Identifiers(Table table, int? column)
    {
        var filled = table.Rows.Select(row => row[column]).Where(cell => cell.Length > 0);
        if (filled.All(IsWholeWithDecimal))
        {
            return row => row[column].Length == 0 ? "" : row[column][..^2];
        }

        return row => Identifier(row[column]);
    }

    private static bool IsWholeWithDecimal(string cell) =>
        cell is [_, .., '.' or ',', '0'] && cell[..^2].All(char.IsAsciiDigit);

    /// <summary>
    /// A dispatch system will send the id back in plain letters and digits, however the list was typed.
    /// </summary>
    private static string Identifier(string cell)
    {
        var meansNone = cell.ToUpperInvariant() is "NULL" or "<NULL>" or "N/A" or "#N/A" or "-";
        return meansNone ? "" : string.Concat(cell.Select(Plain));
    }

    private static char Plain(char c) =>
        c switch
        {
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            _ when char.IsControl(c) => ' ',
            _ => c,
        };

    private static string? Fault(Row row, MapPoint point, string id, Row header, Positions positions)
    {
        if (id.Length > LongestId)
        {
            return $"its id is longer than {LongestId} characters";
        }

        var isWholeDegrees = positions.Axes == Axes.LatLon && double.IsInteger(point.X) && double.IsInteger(point.Y);
        if (isWholeDegrees && row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0))
        {
            return "it has more cells than the header; a decimal comma needs quotation marks, or another separator";
        }

        return null;
    }

    private static string NoPosition(Row row, Positions positions)
    {
        if (positions.Cells.Length == 0)
        {
            return row.Shape is null
                ? "it has no position that can be read"
                : $"its {row.Shape.GeometryType} is not one position";
        }

        var cells = Array.ConvertAll(positions.Cells, column => row[column]);
        return cells.All(cell => cell.Length == 0)
            ? "it has no position"
            : $"{string.Join(", ", cells.Select(Words.Quote))} is not a position";
    }

    /// <summary>Hydrants are also numbered "#12", and a spreadsheet's error is "#N/A".</summary>
    private static bool IsComment(Row row, Positions positions) =>
        positions.Cells.Length > 0
        && row[0].StartsWith('#')
        && row[0] is not ([_, >= '0' and <= '9', ..] or "#N/A" or [.., '!' or '?']);
}
