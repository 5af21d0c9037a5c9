using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Leakage;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Leakage;

internal enum StepField
{
    Pressure,
    Flow,
}

/// <summary>The readings of a night step test, in the order of their rows.</summary>
internal sealed record StepTestFile(IReadOnlyList<StepReading> Readings, Remarks Remarks)
{
    /// <summary>Eleven days at one a second.</summary>
    private const int MostReadings = 1_000_000;

    private const string Pressure = "(pressure|press|pres|head|水圧|圧力|圧)";

    /// <summary>A test through a reducing valve logs both its sides, and the block is on the lower.</summary>
    private static readonly (StepField, Regex)[] Known =
    [
        Fields.Named(StepField.Pressure, $"(downstream|outlet|azp|二次側?|2次側?){Pressure}", Units.Pressure),
        Fields.Named(
            StepField.Pressure,
            $"(inlet|block|zone|mean|average|注入点?|操作|平均)?{Pressure}|p",
            Units.Pressure
        ),
        Fields.Named(
            StepField.Flow,
            "(night|minimum|minimumnight|inlet|夜間|最小|夜間最小|注入)?(flow|flowrate|inflow|流量|流入量)|mnf|q",
            Units.Flow
        ),
        Fields.Named(StepField.Flow, "leak|leakage|漏水量", Units.Flow),
    ];

    /// <exception cref="UserException">The file cannot be read, is ambiguous, or holds no usable reading.</exception>
    public static StepTestFile Read(
        string path,
        ReadingOptions options,
        IReadOnlyDictionary<StepField, string>? named = null
    )
    {
        var remarks = new Remarks(path);
        var (sheet, columns) = FieldSheet.Read(remarks, options.Encoding, Known, named, Enum.GetValues<StepField>());
        ReadingColumn Column(StepField field, Units units, Unit? byFlag) =>
            new(sheet, columns[field]!.Value, units, byFlag, remarks);

        var pressures = Column(StepField.Pressure, Units.Pressure, options.PressureUnit);
        var flows = Column(StepField.Flow, Units.Flow, options.FlowUnit);
        List<StepReading> readings = [];

        // A gap in a series is no fault.
        foreach (var row in sheet.Rows.Where(row => !pressures.IsBlank(row) && !flows.IsBlank(row)))
        {
            if (pressures.Read(row) is not { } pressureM || flows.Read(row) is not { } flowLpm)
            {
                continue;
            }

            if (pressureM is <= 0 or > PressureFile.MostM)
            {
                var cause = $"is {pressureM:0.#} m, and must be over 0 and at most {PressureFile.MostM} m";
                remarks.Problem(row.Line, $"{pressures.Quote(row)} {cause}");
                continue;
            }

            readings.Add(new StepReading(pressureM, flowLpm));
            if (readings.Count > MostReadings)
            {
                throw new UserException($"{path}: there are over {MostReadings:N0} readings; keep only the test's");
            }
        }

        remarks.Note(
            $"pressure from {pressures.Name} in {pressures.UnitName}, flow from {flows.Name} in {flows.UnitName}"
        );
        return readings.Count > 0
            ? new StepTestFile(readings, remarks)
            : throw new UserException($"{path}: no row holds a usable reading{remarks.Example}");
    }
}
