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

    public static List<ListedSource> Read(
        Columns columns,
        Positions positions,
        Findings findings,
        ListOptions options,
        string fileName
    )
    {
        findings.Used($"position from {positions.Describe(columns)}", positions.Cells);
        if (positions.Note is { } note)
        {
            findings.Note(note);
        }

        var id = IdColumn.Find(columns, findings.Spare);
        var idOf = IdColumn.Reader(columns.Table, Use(Field.Id, id?.Column, findings));
        var places = new Dictionary<Row, MapPoint>(ReferenceEqualityComparer.Instance);
        foreach (var row in columns.Table.Rows)
        {
            if (PositionToLoad(row, row[id?.Column], columns.Table.Header, positions, findings) is { } position)
            {
                places[row] = position;
            }
        }

        var placed = columns.With(columns.Table.Rows.Where(places.ContainsKey));
        var addresses = placed.Filled(Field.Address).Except(positions.Cells);
        var address = Use(Field.Address, addresses.Cast<int?>().FirstOrDefault(), findings);
        var junctionOf = IdColumn.Reader(columns.Table, Use(Field.Node, placed.First(Field.Node), findings));

        // "Out of service" is also written after a name that serves as the id, and after an address.
        int[] texts = [.. findings.Spare.Union(placed.Filled(Field.Name)).Union(addresses)];
        var kinds = new RowKinds(placed, findings, options).Read(fileName);
        var loaded = placed.With(kinds.Select(row => row.Row));
        var inService = new ServiceStates(loaded, findings).Reader(texts, options.Map);

        var isInAmerica = places.Values.FirstOrDefault() is { X: > -180 and < -52, Y: > 17 and < 72 };
        Func<Row, double?> Reader(Quantity quantity) =>
            quantity.Reader(
                loaded,
                findings,
                positions.DecimalMark,
                options.Units.GetValueOrDefault(quantity),
                isInAmerica
            );

        var diameter = Reader(Quantity.DiameterMm);
        var volume = Reader(Quantity.VolumeM3);
        var elevation = Reader(Quantity.ElevationM);
        var flow = Reader(Quantity.FlowLpm);
        ListedSource SourceOf(Row row, SourceKind kind) =>
            new(row.Line, idOf(row), kind, places[row])
            {
                IdIsGuessed = id is { IsGuess: true },
                Junction = NullIfEmpty(junctionOf(row)),
                InService = inService(row),
                DiameterMm = diameter(row),
                VolumeM3 = volume(row),
                ElevationM = elevation(row),
                MeasuredFlowLpm = flow(row),
                Address = NullIfEmpty(row[address]),
            };

        var sources = WithAreas(kinds.ConvertAll(row => SourceOf(row.Row, row.Kind)), loaded, findings);
        findings.Close(loaded);
        return sources;
    }

    private static int? Use(Field field, int? column, Findings findings)
    {
        if (column is { } found)
        {
            findings.Used(field, found);
        }

        return column;
    }

    private static List<ListedSource> WithAreas(List<ListedSource> sources, Columns columns, Findings findings)
    {
        var isNamed = columns.IsNamed(Field.Area);
        var area = isNamed
            ? Areas.Of(columns, []).FirstOrDefault()
            : Areas.Choose(sources, () => Areas.Of(columns, findings.Spare));
        if (area is null)
        {
            return sources;
        }

        var joined = Areas.Join(sources, area, all: isNamed);
        findings.Used($"area from {area.Name}", area.Cells);
        findings.Note(Areas.Describe(area, joined));
        return joined;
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
                findings.Problem(
                    row.Line,
                    "the row is not loaded: it starts with #, which marks a comment",
                    cause: "comment"
                );
            }

            return null;
        }

        if (fault is not null)
        {
            var name = id.Length > 0 ? Words.Quote(id) : "the row";
            findings.Problem(
                row.Line,
                $"{name} is not loaded: {fault}",
                cause: position is null ? "no position" : fault
            );
            return null;
        }

        return position;
    }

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
