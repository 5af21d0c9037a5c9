using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>A column's heading, parted into its name and the unit that it states.</summary>
internal sealed partial record Heading(string Name, Unit? Unit)
{
    /// <summary>Reads "Static (psi)", "static_psi" and "静水圧MPa" alike.</summary>
    public static Heading Parse(string text, Units units)
    {
        var narrow = Words.Narrow(text);
        foreach (var bracket in Bracketed().Matches(narrow).AsEnumerable())
        {
            if (units.Find(bracket.Groups["inside"].Value) is { } unit)
            {
                return new Heading(narrow.Remove(bracket.Index, bracket.Length).Trim(), unit);
            }
        }

        // From the left, so that the longest ending counts: "flow L/m" is not in metres.
        foreach (var gap in WordStart().Matches(narrow).AsEnumerable())
        {
            if (units.Find(narrow[(gap.Index + gap.Length)..]) is { } unit)
            {
                return new Heading(narrow[..gap.Index].Trim(), unit);
            }
        }

        return new Heading(text, null);
    }

    /// <summary>The name alone, folded, and without whatever stands in brackets.</summary>
    public static string KeyOf(string text) => Words.Key(Bracketed().Replace(Words.Narrow(text), ""));

    [GeneratedRegex(@"[(\[【〔](?<inside>[^()\[\]【】〔〕]*)[)\]】〕]")]
    private static partial Regex Bracketed();

    /// <summary>After a separator, a change to capitals or a Japanese word.</summary>
    [GeneratedRegex(@"[\s_,:./-]+|(?<=[a-z]{3})(?=[A-Z])|(?<=[^\x00-\x7F])(?=[A-Za-z])")]
    private static partial Regex WordStart();
}
