using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Bench;

/// <summary>
/// A public model, set to follow one substance for its own duration or at least a day. Few have chlorine, so one
/// that gives no first-order chemical gets 1 mg/L at its reservoirs and tanks, and common rates of decay.
/// </summary>
internal sealed partial record QualityCase(string Name, Substance Substance, string Text, Network Network)
{
    public static IEnumerable<QualityCase> Of(string path)
    {
        var (text, (network, _)) = ModelFile.Read(path, null);
        var durationS = Math.Max(network.Timing.DurationS, Timing.DayS);
        var model = $"{End().Replace(text, "")}\n[TIMES]\nDuration {durationS} SEC\n[OPTIONS]\nUnbalanced Continue\n";
        var plain = ChemicalSections().Replace(model, "");

        QualityCase Case(Substance substance, string inp) =>
            new(Path.GetFileNameWithoutExtension(path), substance, inp, InpReader.Read(inp).Network);

        yield return Case(Substance.Age, $"{plain}Quality Age\nTolerance 0.01\n");
        yield return Case(Substance.Chlorine, HasOwnChemical(text, network) ? model : Chlorinated(plain, network));
    }

    private static bool HasOwnChemical(string text, Network network)
    {
        try
        {
            return QualityReader.Read(text, network, Substance.Chlorine).Model.IsPresent;
        }
        catch (InpException)
        {
            return false;
        }
    }

    private static string Chlorinated(string plain, Network network)
    {
        var stores = network.Nodes.Where(node => node is not Junction).Select(node => $"{node.Id} 1");
        return $"""
            {plain}Quality Chlorine mg/L
            Diffusivity 1
            Tolerance 0.01
            [REACTIONS]
            Global Bulk -0.5
            Global Wall -0.3
            [QUALITY]
            {string.Join('\n', stores)}

            """;
    }

    [GeneratedRegex(@"^\s*\[END\](?s:.*)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex End();

    [GeneratedRegex(
        @"\[(QUALITY|SOURCES|REACTIONS)\](?s:.*?)(?=^[ \t]*\[)",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex ChemicalSections();
}
