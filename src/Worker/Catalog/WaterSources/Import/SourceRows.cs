using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Turns one table's rows into sources. A value that is not understood never loses its row, unless it is the position.</summary>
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

        findings.Used(
            $"position from {(positions.Cells.Length == 0 ? "the shapes" : string.Join(" and ", positions.Cells.Select(columns.NameOf)))}"
        );
        var id = Use(Field.Id, IdColumn(columns));
        var otherwise = givenKind ?? Kinds.OfSheet(columns.Table.Name) ?? SourceKind.Hydrant;
        var kind = Kinds.Reader(columns, findings, otherwise);
        var (idOf, junctionOf) = (
            Identifiers(columns.Table, id),
            Identifiers(columns.Table, Use(Field.Node, columns.First(Field.Node)))
        );
        var inService = ServiceStates.Reader(columns, findings);
        var diameter = Quantity.DiameterMm.Reader(columns, findings, positions.DecimalMark);
        var volume = Quantity.VolumeM3.Reader(columns, findings, positions.DecimalMark);
        var elevation = Quantity.ElevationM.Reader(columns, findings, positions.DecimalMark);
        var flow = Quantity.FlowLpm.Reader(columns, findings, positions.DecimalMark);
        var address = Use(
            Field.Address,
            columns.Filled(Field.Address).Except(positions.Cells).Cast<int?>().FirstOrDefault()
        );

        var sources = new List<ListedSource>(columns.Table.Rows.Count);
        foreach (var row in columns.Table.Rows)
        {
            var position = positions.Read(row);
            var fault = position is { } point
                ? Fault(row, point, row[id], columns.Table.Header, positions)
                : NoPosition(row, positions);
            if (fault is null && IsComment(row, positions))
            {
                findings.Problem(row.Line, "the row is not loaded: it starts with #, which marks a comment");
            }
            else if (fault is null)
            {
                sources.Add(
                    new ListedSource(row.Line, idOf(row), kind(row) ?? otherwise, position!.Value)
                    {
                        Junction = junctionOf(row) is { Length: > 0 } junction ? junction : null,
                        InService = inService(row),
                        DiameterMm = diameter(row),
                        VolumeM3 = volume(row),
                        ElevationM = elevation(row),
                        MeasuredFlowLpm = flow(row),
                        Address = row[address].Length > 0 ? row[address] : null,
                    }
                );
            }
            else if (!IsComment(row, positions))
            {
                findings.Problem(
                    row.Line,
                    $"{(row[id].Length > 0 ? Words.Quote(row[id]) : "the row")} is not loaded: {fault}"
                );
            }
        }

        if (columns.Table.Rows.All(row => kind(row) is null))
        {
            findings.Used($"each taken as {otherwise.Name()}");
            if (givenKind is null && Kinds.OfSheet(fileName) is { } hinted && hinted != otherwise)
            {
                findings.Problem(
                    0,
                    $"no column gives a kind, so every row is a {otherwise.Name()}. If the file's name is right, add --kind {hinted.Name()}"
                );
            }
        }

        return sources;
    }

    /// <summary>The likeliest column whose values mostly differ: one full of "0" or "N/A" identifies nothing.</summary>
    /// <remarks>With no such column, a short name that each row has to itself is more use to a crew than a made-up id.</remarks>
    private static int? IdColumn(Columns columns)
    {
        var rows = columns.Table.Rows;
        var ids = columns
            .Filled(Field.Id)
            .OrderBy(column => rows.DistinctBy(row => row[column]).Count() * 2 < rows.Count);
        var names = columns
            .Filled(Field.Name)
            .Where(column =>
                !columns.IsNamed(Field.Id)
                && columns.Values(column).Count(value => value.Key.Length <= LongestNameAsId) == rows.Count
            );
        return ids.Concat(names).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Some tools write a whole column of whole numbers as 12.0.</summary>
    private static Func<Row, string> Identifiers(Table table, int? column) =>
        table.Rows.All(row =>
            row[column].Length == 0
            || (row[column] is [_, .., '.' or ',', '0'] cell && cell[..^2].All(char.IsAsciiDigit))
        )
            ? row => row[column].Length == 0 ? "" : row[column][..^2]
            : row => Identifier(row[column]);

    /// <summary>A dispatch system will send the id back in plain letters and digits, however the list was typed.</summary>
    private static string Identifier(string cell) =>
        cell.ToUpperInvariant() is "NULL" or "<NULL>" or "N/A" or "#N/A" or "-"
            ? ""
            : string.Concat(
                cell.Select(c =>
                    c is >= '！' and <= '～' ? (char)(c - '！' + '!')
                    : char.IsControl(c) ? ' '
                    : c
                )
            );

    private static string? Fault(Row row, MapPoint point, string id, Row header, Positions positions) =>
        id.Length > LongestId ? $"its id is longer than {LongestId} characters"
        : positions.Axes == Axes.LatLon
        && double.IsInteger(point.X)
        && double.IsInteger(point.Y)
        && row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0)
            ? "it has more cells than the header; a decimal comma needs quotation marks, or another separator"
        : null;

    private static string NoPosition(Row row, Positions positions) =>
        positions.Cells.Length == 0
            ? row.Shape is null
                ? "it has no position that can be read"
                : $"its {row.Shape.GeometryType} is not one position"
            : positions.Cells.All(column => row[column].Length == 0)
                ? "it has no position"
                : $"{string.Join(", ", positions.Cells.Select(column => Words.Quote(row[column])))} is not a position";

    /// <summary>Hydrants are also numbered "#12", and a spreadsheet's error is "#N/A".</summary>
    private static bool IsComment(Row row, Positions positions) =>
        positions.Cells.Length > 0
        && row[0].StartsWith('#')
        && row[0] is not ([_, >= '0' and <= '9', ..] or "#N/A" or [.., '!' or '?']);
}
