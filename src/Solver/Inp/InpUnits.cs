using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>What one unit of each quantity in the file is in SI, by EPANET's rounded conversion factors.</summary>
internal sealed record InpUnits(
    bool IsMetric,
    double Flow,
    double SpecificGravity,
    InpUnits.PressureUnit? StatedPressure
)
{
    private const double PsiPerFoot = 0.4333;
    private const double KilowattsPerHorsepower = 0.7457;

    public enum PressureUnit
    {
        Psi,
        Kilopascal,
        Bar,
        Metre,
        Foot,
    }

    public static InpUnits Default { get; } = new(false, UsUnits.CubicFoot / 448.831, 1, null);

    public double Length => IsMetric ? 1 : UsUnits.Foot;

    public double Diameter => IsMetric ? 0.001 : UsUnits.Foot / 12;

    public double Volume => Length * Length * Length;

    public double Pressure => StatedPressure is { } unit ? Metres(unit) : EmitterPressure;

    /// <summary>Emitter coefficients are per metre or per psi, whichever unit pressures are stated in.</summary>
    public double EmitterPressure => Metres(IsMetric ? PressureUnit.Metre : PressureUnit.Psi);

    /// <summary>Head times flow (m⁴/s) that one kilowatt or horsepower gives.</summary>
    public double Power => 8.814 * UsUnits.Foot * UsUnits.CubicFoot / (IsMetric ? KilowattsPerHorsepower : 1);

    public InpUnits WithFlowUnit(InpLine line, int index)
    {
        var (metric, perCubicFoot) = line.Choice(
            index,
            "flow unit",
            ("CFS", (false, 1)),
            ("GPM", (false, 448.831)),
            ("MGD", (false, 0.64632)),
            ("IMGD", (false, 0.5382)),
            ("AFD", (false, 1.9837)),
            ("LPS", (true, 28.317)),
            ("SI", (true, 28.317)),
            ("LPM", (true, 1699.0)),
            ("MLD", (true, 2.4466)),
            ("CMH", (true, 101.94)),
            ("CMD", (true, 2446.6)),
            ("CMS", (true, 0.028317))
        );
        return this with { IsMetric = metric, Flow = UsUnits.CubicFoot / perCubicFoot };
    }

    public double SettingOf(Link link) =>
        (link as Valve)?.Kind switch
        {
            ValveKind.PressureReducing or ValveKind.PressureSustaining or ValveKind.PressureBreaking => Pressure,
            ValveKind.FlowControl => Flow,
            _ => 1,
        };

    private double Metres(PressureUnit unit) =>
        unit switch
        {
            PressureUnit.Metre => 1,
            PressureUnit.Foot => UsUnits.Foot,
            PressureUnit.Kilopascal => Metres(PressureUnit.Psi) / 6.895,
            PressureUnit.Bar => Metres(PressureUnit.Psi) / 0.068948,
            _ => UsUnits.Foot / (PsiPerFoot * SpecificGravity),
        };
}
