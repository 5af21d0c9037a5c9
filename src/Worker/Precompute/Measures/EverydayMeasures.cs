using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Precompute.Measures;

/// <param name="Mean">Over the junctions and the hours of the day.</param>
/// <param name="Percentile95">What 95% of the junctions stay within all day.</param>
/// <param name="Settled">False where a longer run may give higher figures.</param>
internal sealed record AgeSummary(double Mean, double Percentile95, double Highest, bool Settled);

/// <summary>
/// A model with no fire, by the three measures of Hirayama's lecture on network analysis, and by the water's age.
/// </summary>
/// <param name="Notes">Why a measure is missing, and what was assumed for one.</param>
internal sealed record EverydayMeasures(
    RangeCheck? PressureMpa,
    RangeCheck? VelocityMs,
    RangeCheck? ChlorineMgL,
    AgeSummary? AgeH,
    List<string> Notes
)
{
    private const double MpaPerMetre = 1 / Standards.MetresPerMegapascal;
    private const double LowestVelocityMs = 0.2;
    private const double LeastChlorineMgL = 0.1;
    private const double MostChlorineMgL = 0.4;

    public static EverydayMeasures Of(QualityDays quality)
    {
        var day = DayRun.Simulate(new HydraulicModel(quality.Network));
        var (nodes, links) = (quality.Network.Nodes, quality.Network.Links);
        var junctions = nodes.Index().Where(node => node.Item is Junction);
        List<DaySpan> pressures = [.. junctions.Select(node => PressuresMpa(day, node.Index)).OfType<DaySpan>()];
        var pipes = links.Index().Where(link => link.Item is Pipe);
        List<DaySpan> velocities = [.. pipes.Select(link => TopSpeedMs(day, link.Index)).OfType<DaySpan>()];

        List<string> notes = [.. quality.Notes()];
        var dry = junctions.Count() - pressures.Count;
        if (dry > 0)
        {
            notes.Add($"no measure counts the {Words.Count(dry, "junction")} cut off all day");
        }

        static double Mpa(double metres) => Math.Round(metres * MpaPerMetre, 3);
        return new EverydayMeasures(
            RangeCheck.Of(pressures, Mpa(Standards.LowestMainPressureM), Mpa(Standards.HighestMainPressureM)),
            RangeCheck.Of(velocities, LowestVelocityMs, Standards.HighestVelocityMs),
            RangeCheck.Of(quality.LastDayOf(Substance.Chlorine), LeastChlorineMgL, MostChlorineMgL),
            AgeOf(quality),
            notes
        );
    }

    private static DaySpan? PressuresMpa(DayRun day, int node) =>
        DaySpan.Of(day.Hours.Where(hour => hour.IsBalanced).Select(hour => hour.ComputedPressureM(node) * MpaPerMetre));

    /// <summary>Any main is slow at night, so it is judged at its busiest. Null for one that is shut all day.</summary>
    private static DaySpan? TopSpeedMs(DayRun day, int link)
    {
        var areaM2 = ((Pipe)day.Model.Network.Links[link]).AreaM2;
        var open = day.Hours.Where(hour => hour.IsBalanced && hour.Status(link) != LinkStatus.Closed);
        var topLpm = open.Max(hour => (double?)Math.Abs(hour.FlowLpm(link)));
        return DaySpan.Of([topLpm / Draw.LpmPerM3s / areaM2]);
    }

    private static AgeSummary? AgeOf(QualityDays quality)
    {
        var ages = quality.LastDayOf(Substance.Age);
        return ages.Count == 0
            ? null
            : new AgeSummary(
                Math.Round(ages.Average(age => age.Mean), 1),
                Math.Round(quality.OldAgeH, 1),
                Math.Round(ages.Max(age => age.Highest), 1),
                quality.HasSettled
            );
    }
}
