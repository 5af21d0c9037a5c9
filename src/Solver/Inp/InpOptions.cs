using HydrantDispatch.Solver.Networks;
using static HydrantDispatch.Solver.Inp.InpUnits;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [OPTIONS] section, which is read first because it gives every other number its unit.</summary>
internal sealed class InpOptions
{
    /// <summary>The narrowest range of pressure over which demand may vary, in the file's unit.</summary>
    private const double NarrowestRange = 0.1;

    /// <summary>
    /// Options for water quality, for files, and for EPANET's own iteration, which ours does not share.
    /// </summary>
    private static readonly string[] PassedOver =
    [
        "QUAL",
        "DIFF",
        "TOLER",
        "SEGM",
        "MAP",
        "VERI",
        "HYDR",
        "UNBA",
        "TRIAL",
        "ACCU",
        "HTOL",
        "QTOL",
        "RQTOL",
        "CHECKFREQ",
        "MAXCHECK",
        "DAMPLIMIT",
        "FLOWCHANGE",
        "HEADERROR",
        "MAXIMUM_TRIALS",
        "IF_UNBALANCED",
        "RELATIVE_ACCURACY",
        "HEAD_TOLERANCE",
        "FLOW_TOLERANCE",
        "FLOW_CHANGE_LIMIT",
        "STEP_SIZING",
        "MATRIX_SOLVER",
        "TRACE_NODE",
    ];

    /// <summary>The names that EPANET 3 and EPANET 1 have for options of EPANET 2.</summary>
    private static readonly Dictionary<string, string> Synonyms = new(StringComparer.OrdinalIgnoreCase)
    {
        ["FLOW_UNITS"] = "UNITS",
        ["PRESSURE_UNITS"] = "PRESSURE",
        ["SPECIFIC_GRAVITY"] = "SPECIFIC GRAVITY",
        ["SPECIFIC_VISCOSITY"] = "VISCOSITY",
        ["SPECIFIC_DIFFUSIVITY"] = "DIFFUSIVITY",
        ["DEMAND_PATTERN"] = "PATTERN",
        ["DEMAND_MODEL"] = "DEMAND MODEL",
        ["DEMAND_MULTIPLIER"] = "DEMAND MULTIPLIER",
        ["MULTIPLY"] = "DEMAND MULTIPLIER",
        ["MINIMUM_PRESSURE"] = "MINIMUM PRESSURE",
        ["SERVICE_PRESSURE"] = "REQUIRED PRESSURE",
        ["PRESSURE_EXPONENT"] = "PRESSURE EXPONENT",
        ["EMITTER_EXPONENT"] = "EMITTER EXPONENT",
    };

    private readonly InpFile _file;
    private double? _demandMultiplier;
    private bool _statesUnits;
    private bool _pressureDriven;
    private double _minimumPressure;
    private double _requiredPressure;
    private double _pressureExponent = 0.5;
    private double _viscosity = 1;

    public InpOptions(InpFile file)
    {
        _file = file;
        file.Read("OPTIONS", ReadOrWarn);
        if (!_statesUnits)
        {
            file.Warn("the model states no Units, so it was read in US gallons a minute, feet and inches");
        }

        // A small number is the viscosity itself; a larger one is relative to water's.
        var viscosityUnit = _viscosity > 1e-3 ? Physics.WaterViscosityM2s : Units.Length * Units.Length;
        var required = Math.Max(_requiredPressure, _minimumPressure + NarrowestRange);
        var law = new PressureDemand(_minimumPressure * Units.Pressure, required * Units.Pressure, _pressureExponent);
        Physics = Physics with
        {
            ViscosityM2s = _viscosity * viscosityUnit,
            PressureDemand = _pressureDriven ? law : null,
        };
    }

    public InpUnits Units { get; private set; } = Default;

    public Physics Physics { get; private set; } = new();

    public string DefaultPattern { get; private set; } = "1";

    public double DemandMultiplier => _demandMultiplier ?? 1;

    private void ReadOrWarn(InpLine written)
    {
        // Unlike an id, a keyword ends at a no-break or ideographic space too.
        var line = written.StartingWith(Synonyms.GetValueOrDefault(written.Id, written.Id));
        var hasNoValue = line.Count == 0 || (line.Count == 1 && line.Id.All(char.IsAsciiLetter));
        if (hasNoValue || PassedOver.Any(keyword => line.Has(0, keyword)))
        {
            return;
        }

        if (line.Count == 1 || !Read(line))
        {
            _file.Warn(line, "this option is unknown and was passed over");
        }
    }

    /// <summary>An old model may state one among its demands and another among its options.</summary>
    private void SetDemandMultiplier(InpLine line)
    {
        var stated = line.NotNegative(2, "demand multiplier");
        if (_demandMultiplier is { } earlier && earlier != stated)
        {
            _file.Warn(line, "this demand multiplier replaces an earlier one");
        }

        _demandMultiplier = stated;
    }

    private bool Read(InpLine line)
    {
        if (line.Has(0, "UNIT"))
        {
            _statesUnits = true;
            Units = Units.WithFlowUnit(line, 1);
        }
        else if (line.Has(0, "HEADL"))
        {
            var formula = line.Choice(
                1,
                "head-loss formula",
                ("H-W", FrictionFormula.HazenWilliams),
                ("D-W", FrictionFormula.DarcyWeisbach),
                ("C-M", FrictionFormula.ChezyManning)
            );
            Physics = Physics with { Friction = formula };
        }
        else if (line.Has(0, "PRESSURE") && line.Has(1, "EXP"))
        {
            _pressureExponent = line.Positive(2, "pressure exponent");
        }
        else if (line.Has(0, "PRESSURE"))
        {
            var unit = line.Choice(
                1,
                "pressure unit",
                ("PSI", PressureUnit.Psi),
                ("KPA", PressureUnit.Kilopascal),
                ("BAR", PressureUnit.Bar),
                ("METER", PressureUnit.Metre),
                ("FEET", PressureUnit.Foot)
            );
            Units = Units with { StatedPressure = unit };
        }
        else if (line.Has(0, "SPEC"))
        {
            // EPANET takes any "Specific ..." for the gravity, and models have been calibrated that way.
            Units = Units with { SpecificGravity = line.Positive(2, "specific gravity") };
        }
        else if (line.Has(0, "VISC"))
        {
            _viscosity = line.Positive(1, "viscosity");
        }
        else if (line.Has(0, "PATT"))
        {
            DefaultPattern = line.Word(1, "pattern");
        }
        else if (line.Has(0, "DEMAND") && line.Has(1, "MODEL"))
        {
            _pressureDriven = line.Choice(
                2,
                "demand model",
                ("DDA", false),
                ("PDA", true),
                ("FIXED", false),
                ("POWER", true)
            );
        }
        else if (line.Has(0, "DEMAND") && line.Has(1, "MULT"))
        {
            SetDemandMultiplier(line);
        }
        else if (line.Has(0, "MINI") && line.Has(1, "PRES"))
        {
            _minimumPressure = line.NotNegative(2, "minimum pressure");
        }
        else if (line.Has(0, "REQ") && line.Has(1, "PRES"))
        {
            _requiredPressure = line.NotNegative(2, "required pressure");
        }
        else if (line.Has(0, "EMIT") && line.Has(1, "EXP"))
        {
            Physics = Physics with { EmitterExponent = line.Positive(2, "emitter exponent") };
        }
        else if (line.Has(0, "BACK") || line.Has(1, "BACK"))
        {
            Physics = Physics with
            {
                EmitterBackflow = line.Choice(2, "backflow choice", ("YES", true), ("NO", false)),
            };
        }
        else
        {
            return false;
        }

        return true;
    }
}
