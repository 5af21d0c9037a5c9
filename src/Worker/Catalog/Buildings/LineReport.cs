using HydrantDispatch.Solver.ServiceLines;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>A service line's sheet, with its verdict where the main's pressure is known.</summary>
internal sealed class LineReport(LineSheet sheet, MainPressure? main)
{
    private const double MegapascalsPerMetre = 0.00980665;

    private static readonly Column[] Columns =
    [
        new(">mm", row => $"{row.Section.DiameterMm:0.#}"),
        new("serves", row => Served(row.Use)),
        new(">L/min", row => $"{row.FlowLpm:#,0.0}"),
        new(">m/s", row => $"{row.VelocityMs:0.00}"),
        new(">‰", row => $"{row.Gradient * 1000:0}"),
        new(">pipe m", row => $"{row.Section.LengthM:0.00}"),
        new(">fittings m", row => $"{row.Section.FittingsM:0.00}"),
        new(">device m", row => row.Section.DeviceLossM > 0 ? $"{row.Section.DeviceLossM:0.00}" : ""),
        new(">loss m", row => $"{row.LossM:0.00}"),
        new(">rise m", row => $"{row.Section.RiseM:0.00}"),
        new(">at end m", row => row.Section.EndHeadM > 0 ? $"{row.Section.EndHeadM:0.00}" : ""),
        new(">needs m", row => $"{row.HeadAtStartM:0.00}"),
    ];

    /// <summary>Too fast a flow into a booster fails at any pressure.</summary>
    private string? Verdict =>
        (main, sheet.Passes(main?.PressureM ?? double.PositiveInfinity)) switch
        {
            (_, false) => "fail",
            (null, _) => null,
            _ => "pass",
        };

    public void PrintJson() =>
        Output.Json(
            new
            {
                RequiredHeadM = Rounded(sheet.RequiredHeadM),
                FlowLpm = Rounded(sheet.FlowLpm),
                MainPressureM = Rounded(main?.PressureM),
                MainPressureOrigin = main?.Origin,
                SpareHeadM = Rounded(main?.PressureM - sheet.RequiredHeadM),
                Verdict,
                WorstPath = sheet.WorstPath.Select(row => row.Section.To).Prepend(sheet.Main),
                Sections = sheet.Rows.Select(Described),
                Warnings = sheet.Doubts,
            }
        );

    public void Print()
    {
        var filled = Array.FindAll(Columns, column => sheet.Rows.Any(row => column.Cell(row).Length > 0));
        var worst = sheet.WorstPath.ToHashSet();
        string[] Cells(SheetRow row) =>
            [
                $"{row.Section.From}–{row.Section.To}{(worst.Contains(row) ? " *" : "")}",
                .. filled.Select(column => column.Cell(row)),
            ];

        Output.Table(["section", .. filled.Select(column => column.Heading)], sheet.Rows.Select(Cells));
        foreach (var line in sheet.Rows.SelectMany(AboutEnd))
        {
            Output.Line(line);
        }

        var way = $"the way (*) from {sheet.Main} to {sheet.WorstPath[^1].Section.To}";
        Output.Line($"The line needs {Head(sheet.RequiredHeadM)} at the main, for {way}.");
        Output.Line(
            main is null
                ? "For a verdict, give the main's pressure with --pressure, or take it from --model or --at."
                : $"The main has {Head(main.PressureM)} {main.Origin}."
        );
        if (Verdict is not null)
        {
            Output.Line($"{Verdict.ToUpperInvariant()}: {Grounds()}.");
        }
    }

    private static string Head(double metres) => $"{metres:0.00} m ({metres * MegapascalsPerMetre:0.000} MPa)";

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 3) : null;

    private static string Served(WaterUse use)
    {
        (int Count, string Noun)[] counts =
        [
            (use.Dwellings, "dwelling"),
            (use.Residents, "resident"),
            (use.Taps, "tap"),
        ];
        var parts = counts.Where(part => part.Count > 0).Select(part => Words.Count(part.Count, part.Noun)).ToList();
        return string.Join(
            " + ",
            parts.Count > 0 && use.OtherLpm > 0 ? [.. parts, $"{use.OtherLpm:0.#} L/min"] : parts
        );
    }

    private static double? OutletHeadM(SheetRow row) =>
        row.Section.EndsAt is not null && row.HeadBeyondM > 0 ? row.HeadBeyondM : null;

    private static IEnumerable<string> AboutEnd(SheetRow row)
    {
        if (row.TankM3 is { } volumeM3)
        {
            yield return $"The tank at {row.Section.To} is to hold {volumeM3:#,0.#} m³.";
        }

        if (OutletHeadM(row) is { } headM)
        {
            yield return $"What lies beyond {row.Section.To} needs {Head(headM)} there, and not from the main.";
        }
    }

    private static object Described(SheetRow row) =>
        new
        {
            row.Section.From,
            row.Section.To,
            DiameterMm = Rounded(row.Section.DiameterMm),
            LengthM = Rounded(row.Section.LengthM),
            FittingsM = Rounded(row.Section.FittingsM),
            FlowLpm = Rounded(row.FlowLpm),
            VelocityMs = Rounded(row.VelocityMs),
            GradientPerMille = Rounded(row.Gradient * 1000),
            LossM = Rounded(row.LossM),
            RiseM = Rounded(row.Section.RiseM),
            HeadM = Rounded(row.HeadM),
            HeadAtStartM = Rounded(row.HeadAtStartM),
            row.Section.EndsAt,
            TankM3 = Rounded(row.TankM3),
            OutletHeadM = Rounded(OutletHeadM(row)),
        };

    private string Grounds()
    {
        var tooFast = sheet
            .Rows.Where(row => row.IsTooFast)
            .Select(row =>
                $"the booster at {row.Section.To} draws at {row.VelocityMs:0.00} m/s, "
                + $"over the limit of {LineSheet.FastestIntoBoosterMs}"
            );
        string[] head = (main?.PressureM - sheet.RequiredHeadM) switch
        {
            null => [],
            >= 0 and var spareM => [$"{spareM:0.00} m to spare"],
            var spareM => [$"{-spareM:0.00} m short"],
        };
        return string.Join("; ", tooFast.Concat(head));
    }

    private sealed record Column(string Heading, Func<SheetRow, string> Cell);
}
