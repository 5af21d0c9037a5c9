namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>What a section leads into. Beyond any of them, the water no longer has the main's pressure.</summary>
public enum LineEnd
{
    Booster,

    /// <summary>A receiving tank, which is filled evenly through the hours of use.</summary>
    Tank,

    /// <summary>A tank that is filled in bursts, and evens out the peak.</summary>
    RoofTank,
}

/// <summary>
/// One stretch of a service line, of one size and one flow. Either of its points may be the nearer to the main, and
/// its rise and its end are always seen in the direction of the water.
/// </summary>
public sealed record LineSection(string From, string To, double DiameterMm, double LengthM)
{
    /// <summary>Lined or plastic pipe.</summary>
    public const double UsualRoughness = 130;

    public const double UsualHours = 10;

    /// <summary>The length of straight pipe that loses as much as its valves, bends, meter and tap.</summary>
    public double FittingsM { get; init; }

    public double RiseM { get; init; }

    /// <summary>What a device, such as a backflow preventer, loses by its maker's figures.</summary>
    public double DeviceLossM { get; init; }

    /// <summary>What must be left at its end, for a tap or a sprinkler to work.</summary>
    public double EndHeadM { get; init; }

    /// <summary>Hazen-Williams C.</summary>
    public double Roughness { get; init; } = UsualRoughness;

    /// <summary>The real inner diameter, which counts for the velocity. Friction goes by the nominal one.</summary>
    public double? BoreMm { get; init; }

    /// <summary>Null where it serves whatever the sections beyond it do.</summary>
    public WaterUse? Use { get; init; }

    public LineEnd? EndsAt { get; init; }

    /// <summary>What is drawn from the tank at its end in a day.</summary>
    public double? DailyM3 { get; init; }

    /// <summary>The hours of a day in which that is drawn.</summary>
    public double Hours { get; init; } = UsualHours;

    /// <summary>What the roof tank at its end holds, where that is settled.</summary>
    public double? TankM3 { get; init; }

    /// <summary>The daily use, spread over its hours.</summary>
    internal double? MeanLpm => DailyM3 * 1000 / (Hours * 60);

    /// <summary>Why no service line can have such a section; null where one can.</summary>
    internal string? Fault =>
        Outside("diameter", DiameterMm, 6, 600, " mm")
        ?? Outside("bore", BoreMm, DiameterMm / 2, DiameterMm * 1.5, " mm")
        ?? Outside("length", LengthM, 0, 5000, " m")
        ?? Outside("length of fittings", FittingsM, 0, 1000, " m")
        ?? Outside("rise", RiseM, -500, 500, " m")
        ?? Outside("device's loss", DeviceLossM, 0, 100, " m")
        ?? Outside("head at the end", EndHeadM, 0, 200, " m")
        ?? Outside("C", Roughness, 40, 160)
        ?? Outside("flow", Use?.OtherLpm, 0, 50_000, " L/min")
        ?? Outside("number of taps", Use?.Taps, 0, 10_000)
        ?? Outside("number of dwellings", Use?.Dwellings, 0, 10_000)
        ?? Outside("number of residents", Use?.Residents, 0, 30_000)
        ?? Outside("daily use", DailyM3, 0, 50_000, " m³")
        ?? Outside("number of hours", Hours, 1, 24)
        ?? Outside("tank's volume", TankM3, 0, 10_000, " m³")
        ?? Misplaced;

    private string? Misplaced =>
        this switch
        {
            { DailyM3: not null, EndsAt: not (LineEnd.Tank or LineEnd.RoofTank) } =>
                "a daily use gives a flow only where the section ends at a tank or a roof tank",
            { TankM3: not null, EndsAt: not LineEnd.RoofTank } =>
                "a tank's volume counts only where the section ends at a roof tank",
            _ => null,
        };

    private static string? Outside(string what, double? value, double least, double most, string unit = "") =>
        value is null || (value >= least && value <= most)
            ? null
            : $"the {what}, {value:#,0.###}{unit}, is outside {least:#,0.#} to {most:#,0.#}{unit}";
}
