using System.Globalization;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>A study for the terminal.</summary>
/// <param name="unit">The one in which the user gave the target.</param>
internal sealed class SavingText(SavingStudy study, Unit unit)
{
    private const string Unknown = "-";
    private const int MostAreasNamed = 20;

    /// <summary>The last digit is worth about 0.1 m.</summary>
    private readonly int _decimals = Math.Max((int)Math.Round(Math.Log10(unit.Factor)) + 1, 0);

    public void Print(List<AreaSaving> rows)
    {
        var known = rows.FindAll(row => row.SavingM3d is not null);
        var above = known.FindAll(row => row.Ratio < 1);
        Output.Line($"At {Pressure(study.TargetM)} {unit.Name} and n = {study.Exponent}, in m3 a day:");
        if (study.Town.Hydrants.Count == 0)
        {
            Output.Table(SavingHeadings(), rows.Select(SavingCells));
        }
        else
        {
            string[] fireFlow = [">would\nfail", ">fail\nalready", $">lowest\n{unit.Name}", ">safe\nsaving"];
            Output.Table(
                [.. SavingHeadings(), .. fireFlow],
                rows.Select(string[] (row) => [.. SavingCells(row), .. FireFlowCells(row)])
            );
        }

        if (known.Count > 0)
        {
            Output.Line(
                $"Lowering the {Words.Count(above.Count, "area")} above the target saves "
                    + $"{above.Sum(row => row.SavingM3d):N0} of {rows.Sum(row => row.LeakageM3d):N0} m3 a day. "
                    + $"Worth acting on: {known.Count(row => row.Verdict == SavingVerdict.WorthActing)}."
            );
        }

        PrintFireFlow(rows);
    }

    private static string Volume(double? m3d) => m3d is null ? Unknown : $"{m3d:#,0.0}";

    private static string Count(string[]? hydrants) => hydrants is null ? Unknown : $"{hydrants.Length:N0}";

    private static string Verdict(SavingVerdict verdict) =>
        verdict switch
        {
            SavingVerdict.WorthActing => "yes",
            SavingVerdict.LittleGain => "no: small gain",
            SavingVerdict.LittleLeakage => "no: leaks little",
            SavingVerdict.NotAboveTarget => "no: low already",
            SavingVerdict.NoKnownLeakage => "no known leakage",
            _ => "no pressure known",
        };

    private void PrintFireFlow(List<AreaSaving> rows)
    {
        var judged = rows.FindAll(row => row.WouldFail is not null);
        if (judged.Count == 0)
        {
            Output.Line("The cost in fire flow was NOT checked: that needs a model, its hydrants and a pressure.");
            return;
        }

        var losing = judged.FindAll(row => row.WouldFail!.Length > 0);
        var judgedCount = judged.Sum(row => row.HydrantsChecked);
        Output.Line(
            $"Of {Words.Count(judgedCount, "hydrant")}, each alone at the hour of highest demand, "
                + $"{losing.Sum(row => row.WouldFail!.Length):N0} would fail and "
                + $"{judged.Sum(row => row.FailAlready!.Length):N0} fail already."
        );
        foreach (var row in losing.Take(MostAreasNamed))
        {
            Output.Line($"  {row.Area} would lose {Words.Some(row.WouldFail!)}");
        }

        if (losing.Count > 0)
        {
            Output.Line("None is lost at the lowest pressure shown. --format csv names them all.");
        }

        var others = study.Town.Hydrants.Count - judgedCount;
        if (others > 0)
        {
            Output.Line(
                $"NOT checked: {Words.Count(others, "hydrant")} on no modelled main, or in no area with a pressure."
            );
        }
    }

    private string[] SavingHeadings() =>
        ["area", $">mean\n{unit.Name}", "from", ">leakage", ">ratio", ">saving", "worth\nacting on"];

    private string[] SavingCells(AreaSaving row) =>
        [
            row.Area,
            Pressure(row.PressureM),
            row.PressureFrom?.ToString().ToLowerInvariant() ?? Unknown,
            Volume(row.LeakageM3d),
            row.Ratio is null ? Unknown : $"{row.Ratio:0.00}",
            Volume(row.SavingM3d),
            Verdict(row.Verdict),
        ];

    /// <summary>The lowest pressure is rounded up, so that the figure shown is itself safe.</summary>
    private string[] FireFlowCells(AreaSaving row)
    {
        var stepM = unit.Factor / Math.Pow(10, _decimals);
        double? lowestM = row.LowestPressureM is { } exactM ? stepM * Math.Ceiling(exactM / stepM) : null;
        return [Count(row.WouldFail), Count(row.FailAlready), Pressure(lowestM), Volume(row.SafeSavingM3d)];
    }

    private string Pressure(double? metres) =>
        (metres / unit.Factor)?.ToString($"F{_decimals}", CultureInfo.InvariantCulture) ?? Unknown;
}
