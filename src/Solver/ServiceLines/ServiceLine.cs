namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>
/// The head that a building needs at the main, as Japanese utilities ask for it. Each section takes its friction and
/// its rise at the flow that it carries, and where the line branches the worst way governs.
/// </summary>
public static class ServiceLine
{
    public const int MostSections = 1000;

    /// <summary>No pipe in a building is meant for this, so a size or a flow is in the wrong unit.</summary>
    private const double AbsurdVelocityMs = 20;

    /// <summary>Utilities ask for 4 to 6 tenths.</summary>
    private const double TankShareOfDay = 0.5;

    /// <param name="sections">At least one.</param>
    /// <param name="main">The point at the main, where the sections do not show it.</param>
    /// <exception cref="ServiceLineException">The sections make no service line.</exception>
    public static LineSheet Calculate(IReadOnlyList<LineSection> sections, string? main = null)
    {
        if (sections.Count > MostSections)
        {
            throw new ServiceLineException(MostSections, $"the line has more than {MostSections:N0} sections");
        }

        foreach (var (index, section) in sections.Index().Where(one => one.Item.Fault is not null))
        {
            throw new ServiceLineException(index, section.Fault!);
        }

        var limbs = LineTree.Grow(sections, main).Select(Work).ToList();
        List<SheetRow> rows = [.. limbs.SelectMany(limb => limb.Rows)];
        var worstPath = Worst(limbs)!.WorstPath;
        return new LineSheet(rows, worstPath, [.. Doubts(rows, worstPath)]);
    }

    private static Worked Work(Limb limb)
    {
        var section = limb.Section;
        var beyond = limb.Beyond.Select(Work).ToList();
        var use = UseOf(limb, beyond);
        var roofTank = section.EndsAt == LineEnd.RoofTank ? RoofTank.For(use.FlowLpm, section.TankM3) : (RoofTank?)null;
        if (roofTank is { IsTooSmall: true })
        {
            throw new ServiceLineException(limb.Index, "the roof tank is too small for a pump's shortest run");
        }

        var flowLpm = roofTank?.PumpLpm ?? use.FlowLpm;
        var velocityMs = LineFriction.VelocityMs(section.BoreMm ?? section.DiameterMm, flowLpm);
        if (velocityMs > AbsurdVelocityMs)
        {
            var flow = $"{flowLpm:#,0.#} L/min would pass {section.DiameterMm:0.#} mm at {velocityMs:#,0} m/s";
            throw new ServiceLineException(limb.Index, $"{flow}; check the units");
        }

        var worst = Worst(beyond);
        var gradient = LineFriction.Gradient(section.DiameterMm, flowLpm, section.Roughness);
        var row = new SheetRow(section, use, flowLpm, velocityMs, gradient)
        {
            HeadBeyondM = Math.Max(worst?.Row.HeadAtStartM ?? 0, 0),
            TankM3 = roofTank?.VolumeM3 ?? (section.DailyM3 * TankShareOfDay),
        };
        var leadsOn = section.EndsAt is null && worst?.Row.HeadAtStartM >= section.EndHeadM;
        return new Worked([row, .. beyond.SelectMany(one => one.Rows)], [row, .. leadsOn ? worst!.WorstPath : []]);
    }

    private static WaterUse UseOf(Limb limb, List<Worked> beyond)
    {
        var section = limb.Section;
        var byDay = section.EndsAt == LineEnd.RoofTank ? section.MeanLpm * RoofTank.PeakOverMean : section.MeanLpm;
        var stated = section.Use ?? (byDay is { } flowLpm ? new WaterUse(flowLpm) : null);
        if (stated is null && beyond.Count == 0)
        {
            throw new ServiceLineException(
                limb.Index,
                $"the line ends at '{section.To}', so the section needs a flow, or its taps, dwellings or residents"
            );
        }

        var use = stated ?? beyond.Select(one => one.Demand).Aggregate((sum, more) => sum.And(more));
        return use.Taps <= WaterUse.MostTaps
            ? use
            : throw new ServiceLineException(
                limb.Index,
                $"the section serves {use.Taps:N0} taps, and their table ends at {WaterUse.MostTaps}; give its flow"
            );
    }

    private static Worked? Worst(List<Worked> limbs) => limbs.MaxBy(limb => limb.Row.HeadAtStartM);

    private static IEnumerable<string> Doubts(List<SheetRow> rows, IReadOnlyList<SheetRow> worstPath)
    {
        if (rows.Find(row => row.Use.IsExtrapolated) is { Section: var large })
        {
            yield return $"{large.From} to {large.To} serves more than the 599 dwellings or 200 residents "
                + "that the formulas are meant for, and may need more";
        }

        var riseM = rows.Sum(row => row.Section.RiseM);
        if (riseM < 0)
        {
            yield return $"the line falls {-riseM:0.##} m from the main at {worstPath[0].Section.From}; "
                + "a rise counts in the direction of the water, whichever way the rows run";
        }
    }

    /// <summary>A section and all beyond it.</summary>
    private sealed record Worked(IReadOnlyList<SheetRow> Rows, IReadOnlyList<SheetRow> WorstPath)
    {
        public SheetRow Row => Rows[0];

        /// <summary>What it asks of the section that feeds it.</summary>
        public WaterUse Demand => Row.Section.EndsAt == LineEnd.RoofTank ? new WaterUse(Row.FlowLpm) : Row.Use;
    }
}
