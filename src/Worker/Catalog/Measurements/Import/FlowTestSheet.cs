using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>Turns the rows of one table into flow tests, and reports those that cannot be.</summary>
internal sealed class FlowTestSheet
{
    private const double LeastStaticM = 2;
    private const double MostStaticM = 300;
    private const double LeastFlowLpm = 20;
    private const double MostFlowLpm = 40_000;

    /// <summary>On a strong main the drop is smaller than a gauge's error, and may come out below zero.</summary>
    private const double MostRiseM = 1.5;

    private readonly Sheet _sheet;
    private readonly FieldColumns<TestField> _columns;
    private readonly ReadingOptions _options;
    private readonly Remarks _remarks;
    private readonly TimeColumns _times;
    private readonly Dictionary<TestField, ReadingColumn> _readings = [];

    public FlowTestSheet(Sheet sheet, FieldColumns<TestField> columns, ReadingOptions options, Remarks remarks)
    {
        (_sheet, _columns, _options, _remarks) = (sheet, columns, options, remarks);

        // Tests are made in working hours.
        _times = new TimeColumns(sheet, columns[TestField.Date], columns[TestField.Time], options, remarks)
        {
            DefaultClock = TimeSpan.FromHours(12),
        };
        AddReading(TestField.Static, Units.Pressure, options.PressureUnit);
        AddReading(TestField.Residual, Units.Pressure, options.PressureUnit);
        AddReading(TestField.Flow, Units.Flow, options.FlowUnit);
        AddReading(TestField.Pitot, Units.Pressure, options.PressureUnit);
        AddReading(TestField.Outlet, Units.Outlet, options.OutletUnit);
    }

    public List<FlowTestRow> Read()
    {
        foreach (var (field, column) in _columns.Rivals)
        {
            var (taken, other) = (_sheet.Header[_columns[field]], _sheet.Header[column]);
            _remarks.Problem(
                _sheet.Header.Line,
                $"{Words.Quote(taken)} was read, and not {Words.Quote(other)}; --column {NameOf(field)}=NAME chooses"
            );
        }

        List<FlowTestRow> tests = [.. _sheet.Rows.Select(TestOf).OfType<FlowTestRow>()];
        var used = Enum.GetValues<TestField>().Where(_columns.Has).Select(Describe);
        var zone = _times.ZoneUsed is null ? "" : $"; times in {_times.ZoneUsed.Id}";
        _remarks.Note($"{_sheet.Format}; {string.Join(", ", used)}{zone}");
        if (tests.Count(test => test.At is null) is > 0 and var undated)
        {
            _remarks.Note($"no date for {Words.Count(undated, "test")}");
        }

        return tests;
    }

    private static string NameOf(TestField field) => field.ToString().ToLowerInvariant();

    /// <summary>NFPA 291: 29.84 c d² √p, in US gpm, inches and psi.</summary>
    private static double PitotFlowLpm(double coefficient, double outletMm, double pitotM)
    {
        var inches = outletMm / Units.MillimetresPerInch;
        var psi = pitotM / Units.MetresPerPsi;
        return 29.84 * coefficient * inches * inches * Math.Sqrt(psi) * Units.LitresPerGallon;
    }

    private static string? WhyImpossible(FlowTestRow test) =>
        test switch
        {
            { StaticM: < LeastStaticM or > MostStaticM } =>
                $"a static pressure of {test.StaticM:0.##} m is outside {LeastStaticM} to {MostStaticM} m",
            { ResidualM: < 0 } => "the residual pressure is below zero",
            _ when test.ResidualM > test.StaticM + MostRiseM =>
                $"the residual pressure, {test.ResidualM:0.#} m, is above the static, {test.StaticM:0.#} m",
            { FlowLpm: not (>= LeastFlowLpm and <= MostFlowLpm) } =>
                $"a flow of {test.FlowLpm:#,0.##} L/min is outside {LeastFlowLpm} to {MostFlowLpm:N0} L/min",
            _ => null,
        };

    private void AddReading(TestField field, Units units, Unit? byFlag)
    {
        if (_columns[field] is { } column)
        {
            _readings[field] = new ReadingColumn(_sheet, column, units, byFlag, _remarks);
        }
    }

    private string Describe(TestField field)
    {
        var unit = _readings.TryGetValue(field, out var reading) ? $" in {reading.UnitName}" : "";
        return $"{NameOf(field)} from {Words.Quote(_sheet.Header[_columns[field]])}{unit}";
    }

    private FlowTestRow? TestOf(Row row)
    {
        var site = row[_columns[TestField.Hydrant] ?? _columns[TestField.Node]];
        if (site.Length == 0)
        {
            _remarks.Problem(row.Line, "the row names no hydrant");
            return null;
        }

        var isDated = !_times.IsBlank(row);
        var at = isDated ? _times.Read(row) : null;
        if (
            (isDated && at is null)
            || _readings[TestField.Static].Read(row) is not { } staticM
            || _readings[TestField.Residual].Read(row) is not { } residualM
            || FlowOf(row) is not { } flowLpm
        )
        {
            return null;
        }

        var flowSite = row[_columns[TestField.FlowHydrant]];
        var test = new FlowTestRow(
            row.Line,
            site,
            Words.Key(flowSite).Length > 0 ? flowSite : site,
            at,
            Math.Round(staticM, 3),
            Math.Round(residualM, 3),
            Math.Round(flowLpm, 1)
        );
        if (WhyImpossible(test) is { } cause)
        {
            _remarks.Problem(row.Line, cause);
            return null;
        }

        return test;
    }

    /// <summary>The flow that the row gives, else the one that its pitot reading does.</summary>
    private double? FlowOf(Row row)
    {
        var flow = _readings.GetValueOrDefault(TestField.Flow);
        var pitot = _readings.GetValueOrDefault(TestField.Pitot);
        var outlet = _readings.GetValueOrDefault(TestField.Outlet);
        if (flow is not null && (!flow.IsBlank(row) || pitot is null || outlet is null))
        {
            return flow.Read(row);
        }

        if (pitot!.Read(row) is not { } pitotM || outlet!.Read(row) is not { } outletMm)
        {
            return null;
        }

        var coefficient = NumberOf(row, TestField.Coefficient, _options.Coefficient);
        var outlets = NumberOf(row, TestField.Outlets, 1);
        if (coefficient is null && !_columns.Has(TestField.Coefficient))
        {
            throw new UserException(
                $"{_remarks.At(row.Line)}: a pitot reading needs its outlet's coefficient; "
                    + "add a column, or --coefficient 0.9 for rounded outlets"
            );
        }

        if (coefficient is not (>= 0.4 and <= 1.5) || outlets is not (1 or 2 or 3 or 4) || pitotM <= 0 || outletMm <= 0)
        {
            _remarks.Problem(
                row.Line,
                "a pitot reading must be above zero, with a coefficient of 0.4 to 1.5 and one to four outlets"
            );
            return null;
        }

        return outlets * PitotFlowLpm(coefficient.Value, outletMm, pitotM);
    }

    private double? NumberOf(Row row, TestField field, double? ifEmpty)
    {
        var cell = row[_columns[field]];
        return cell.Length == 0 ? ifEmpty : Numbers.Parse(cell, _sheet.DecimalMark);
    }
}
