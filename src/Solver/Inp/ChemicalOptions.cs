using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The lines of [OPTIONS] that say which chemical the model follows, and in what unit.</summary>
internal sealed partial class ChemicalOptions
{
    private const double ChlorineDiffusivityM2s = 1.3e-8 * UsUnits.Foot * UsUnits.Foot;

    private readonly double _diffusivityUnit;
    private InpLine? _quality;
    private double _diffusivity = 1;
    private double _tolerance;

    public ChemicalOptions(InpFile file, InpUnits units, double usualTolerance)
    {
        _tolerance = usualTolerance;
        file.Read("OPTIONS", Read);

        // A small number is the diffusivity itself; a larger one is relative to chlorine's.
        _diffusivityUnit = _diffusivity > 1e-4 ? ChlorineDiffusivityM2s : units.Length * units.Length;
    }

    /// <summary>Whether [QUALITY] holds hours, and so says nothing of chlorine.</summary>
    public bool FollowsAge => _quality?.Has(1, "AGE") == true;

    /// <summary>The file's unit of concentration.</summary>
    public double UnitMgL => NamesChemical && Micrograms().IsMatch(Unit) ? 0.001 : 1;

    public double ToleranceMgL => _tolerance * UnitMgL;

    public double DiffusivityM2s => _diffusivity * _diffusivityUnit;

    private bool NamesChemical => _quality is { } line && !(FollowsAge || line.Has(1, "NONE") || line.Has(1, "TRACE"));

    private string Unit => _quality is { Count: > 2 } line ? line.Word(line.Count - 1, "unit") : "mg/L";

    /// <summary>Why the model's concentrations may not be chlorine's, or not in the unit taken.</summary>
    public IEnumerable<string> Doubts()
    {
        if (!NamesChemical)
        {
            yield return "the Quality option names no chemical, so concentrations were read as chlorine in mg/L";
            yield break;
        }

        var name = _quality!.Word(1, "chemical");
        if (!CouldBeChlorine().IsMatch(name))
        {
            yield return $"the model's chemical is '{name}', which was taken for chlorine";
        }

        if (!Micrograms().IsMatch(Unit) && !Milligrams().IsMatch(Unit))
        {
            yield return $"the unit '{Unit}' is neither mg/L nor ug/L, and was taken for mg/L";
        }
    }

    private void Read(InpLine line)
    {
        if (line.Count < 2)
        {
            return;
        }

        if (line.Has(0, "QUAL"))
        {
            _quality = line;
        }
        else if (line.Has(0, "DIFF") || line.Has(0, "SPECIFIC_DIFF"))
        {
            _diffusivity = line.NotNegative(1, "diffusivity");
        }
        else if (line.Has(0, "TOLER"))
        {
            _tolerance = line.NotNegative(1, "tolerance");
        }
    }

    [GeneratedRegex(@"^chem|^cl2?$|ch?lor|塩", RegexOptions.IgnoreCase)]
    private static partial Regex CouldBeChlorine();

    /// <summary>With a u, the micro sign or a Greek mu.</summary>
    [GeneratedRegex(@"^([u\u00B5\u03BC]g(/l)?|ppb)$", RegexOptions.IgnoreCase)]
    private static partial Regex Micrograms();

    [GeneratedRegex(@"^(mg(/l)?|ppm)$", RegexOptions.IgnoreCase)]
    private static partial Regex Milligrams();
}
