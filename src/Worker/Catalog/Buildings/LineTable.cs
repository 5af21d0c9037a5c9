using HydrantDispatch.Solver.ServiceLines;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>Turns the rows of one table into sections.</summary>
internal sealed class LineTable(string path, Sheet sheet, LineOptions options)
{
    private static readonly string[] Sums = ["subtotal", "小計", "計"];
    private static readonly string[] Joiners = ["~", "〜", "→", "->", "–", "-"];

    private readonly FieldColumns<LineField> _columns = new(sheet.Header.Cells, LineFields.Known, options.Columns);
    private readonly StrictCells _cells = new(path, sheet);

    public List<Row> Rows => field ??= [.. sheet.Rows.Where(row => !Sums.Contains(Words.Key(row[0])))];

    public string? WhyUnusable
    {
        get
        {
            if (sheet.Header.Cells.Length == 0)
            {
                return "the file holds no rows";
            }

            if (_columns.Missing is [var named, ..])
            {
                return $"there is no column {Words.Quote(named)} among {sheet.Headings}";
            }

            LineField[] points = HasOneCellForPoints ? [] : [LineField.From, LineField.To];
            LineField[] needed = [.. points, LineField.Diameter, LineField.Length];
            string[] lacking = [.. needed.Where(one => !_columns.Has(one)).Select(NameOf)];
            return lacking.Length == 0
                ? null
                : $"no column was recognised for {string.Join(", ", lacking)} among {sheet.Headings}. "
                    + $"The file needs a header row; name a column with --column {lacking[0]}=NAME";
        }
    }

    private bool HasOneCellForPoints => _columns.Has(LineField.Section) && !_columns.Has(LineField.From);

    public LineSection SectionOf(Row row)
    {
        var (from, to) = PointsOf(row);
        return new LineSection(from, to, Needed(row, LineField.Diameter), Needed(row, LineField.Length))
        {
            BoreMm = Measure(row, LineField.Bore),
            FittingsM = Measure(row, LineField.Fittings) ?? 0,
            RiseM = Measure(row, LineField.Rise) ?? 0,
            DeviceLossM = Measure(row, LineField.Device) ?? 0,
            EndHeadM = Measure(row, LineField.EndHead) ?? 0,
            Roughness = _cells.Number(row, _columns[LineField.Roughness]) ?? LineSection.UsualRoughness,
            Use = UseOf(row),
            EndsAt = EndOf(row),
            DailyM3 = Measure(row, LineField.Daily),
            Hours = _cells.Number(row, _columns[LineField.Hours]) ?? LineSection.UsualHours,
            TankM3 = Measure(row, LineField.Tank),
        };
    }

    /// <summary>A column of fittings under a heading that is not known would make the line seem better.</summary>
    public IEnumerable<string> Doubts()
    {
        var read = Enum.GetValues<LineField>().Select(one => _columns[one]).OfType<int>();
        var unread = Enumerable.Range(0, Rows.Max(row => row.Cells.Length)).Except(read);
        var withFigures = unread.Where(column => Rows.Exists(row => Numbers.Parse(row[column]) is not null)).ToList();
        if (withFigures.Count == 0)
        {
            return sheet.Doubts;
        }

        var names = Words.Some(withFigures.Select(column => Words.Quote(sheet.Header[column])));
        return [.. sheet.Doubts, $"the figures under {names} were not used; --column FIELD=NAME names a column"];
    }

    private static string NameOf(LineField field) => field.ToString().ToLowerInvariant();

    /// <summary>Letter case counts, since sheets have A, B, C in the building and a, b, c in the dwelling.</summary>
    private (string From, string To) PointsOf(Row row)
    {
        string Cell(LineField field) => Words.Narrow(row[_columns[field]]);

        var points = HasOneCellForPoints
            ? Cell(LineField.Section).Split(Joiners, StringSplitOptions.TrimEntries)
            : [Cell(LineField.From), Cell(LineField.To)];
        return points is [[_, ..] from, [_, ..] to]
            ? (from, to)
            : throw _cells.Fault(row, "the row does not name the two points of its section");
    }

    private WaterUse? UseOf(Row row)
    {
        if (Measure(row, LineField.Flow) is { } wholeLpm)
        {
            return new WaterUse(wholeLpm);
        }

        var otherLpm = Measure(row, LineField.Other);
        var taps = _cells.Count(row, _columns[LineField.Taps]);
        var dwellings = _cells.Count(row, _columns[LineField.Dwellings]);
        var residents = _cells.Count(row, _columns[LineField.Residents]);
        var statesAny = (otherLpm ?? taps ?? dwellings ?? residents) is not null;
        return statesAny ? new WaterUse(otherLpm ?? 0, taps ?? 0, dwellings ?? 0, residents ?? 0) : null;
    }

    private LineEnd? EndOf(Row row) =>
        Words.Key(row[_columns[LineField.EndsAt]]) switch
        {
            "" or "tap" or "水栓" => null,
            "booster" or "boosterpump" or "増圧装置" or "増圧ポンプ" => LineEnd.Booster,
            "tank" or "receivingtank" or "受水槽" => LineEnd.Tank,
            "rooftank" or "高置水槽" or "高架水槽" => LineEnd.RoofTank,
            _ => throw _cells.Fault(
                row,
                $"{_cells.Quote(row, _columns[LineField.EndsAt])} is not booster, tank or roof-tank"
            ),
        };

    private double Needed(Row row, LineField field) =>
        Measure(row, field) ?? throw _cells.Fault(row, $"the section has no {NameOf(field)}");

    private double? Measure(Row row, LineField field)
    {
        var (units, usual) = LineFields.Measures[field];
        return _cells.Measure(row, _columns[field], units, units == Units.Flow ? options.FlowUnit : units.Find(usual));
    }
}
