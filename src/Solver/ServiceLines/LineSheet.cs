namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>One section, pointing away from the main, with all that was worked out for it.</summary>
/// <param name="Use">What it serves, as stated or summed from the sections beyond.</param>
/// <param name="Gradient">The head lost in each metre.</param>
public sealed record SheetRow(LineSection Section, WaterUse Use, double FlowLpm, double VelocityMs, double Gradient)
{
    /// <summary>To friction in the pipe and its fittings, and in its device.</summary>
    public double LossM => (Gradient * (Section.LengthM + Section.FittingsM)) + Section.DeviceLossM;

    /// <summary>What this section alone takes.</summary>
    public double HeadM => LossM + Section.RiseM;

    /// <summary>What the worst way on from its end needs there.</summary>
    public double HeadBeyondM { get; init; }

    /// <summary>What is needed at its start. A booster or a tank at its end answers for all beyond.</summary>
    public double HeadAtStartM => HeadM + Math.Max(Section.EndHeadM, Section.EndsAt is null ? HeadBeyondM : 0);

    /// <summary>What the tank at its end holds, or should.</summary>
    public double? TankM3 { get; init; }

    /// <summary>A booster that draws faster shakes the main.</summary>
    public bool IsTooFast => Section.EndsAt == LineEnd.Booster && VelocityMs > LineSheet.FastestIntoBoosterMs;
}

/// <summary>The calculation of a whole service line.</summary>
/// <param name="Rows">Each section, and then those beyond it.</param>
/// <param name="WorstPath">The sections, from the main on, that decide what is needed there.</param>
/// <param name="Doubts">What an engineer should look at again.</param>
public sealed record LineSheet(
    IReadOnlyList<SheetRow> Rows,
    IReadOnlyList<SheetRow> WorstPath,
    IReadOnlyList<string> Doubts
)
{
    public const double FastestIntoBoosterMs = 2;

    public string Main => WorstPath[0].Section.From;

    /// <summary>The least pressure at the main with which every part of the line works.</summary>
    public double RequiredHeadM => Math.Max(WorstPath[0].HeadAtStartM, 0);

    /// <summary>What the line takes from the main.</summary>
    public double FlowLpm => Rows.Where(row => row.Section.From == Main).Sum(row => row.FlowLpm);

    public bool Passes(double mainPressureM) => RequiredHeadM <= mainPressureM && !Rows.Any(row => row.IsTooFast);
}
