using System.Text;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Makes text comparable however it was typed, and fit to quote in a report.</summary>
internal static class Words
{
    private const int LongestQuote = 40;
    private const int MostExamples = 5;

    /// <summary>Full-width letters and digits become plain ones, and signs such as ㎥ are spelled out.</summary>
    public static string Narrow(string text) => Normalized(text, NormalizationForm.FormKC);

    /// <summary>Half a surrogate pair, or U+FFFE, would make normalising throw.</summary>
    public static string Normalized(string text, NormalizationForm form)
    {
        var hasSurrogates = text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF');
        var wellFormed = hasSurrogates ? string.Concat(text.EnumerateRunes()) : text;
        return wellFormed.Replace('\uFFFE', '\uFFFD').Normalize(form);
    }

    /// <summary>
    /// Lower-case words without accents, one space apart: "Löschwasser-Brunnen" gives "loschwasser brunnen".
    /// </summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var c in Ascii.IsValid(text) ? text : WithoutAccents(text))
        {
            if (char.IsLetterOrDigit(c))
            {
                folded.Append(char.ToLowerInvariant(c));
            }
            else if (folded.Length > 0 && folded[^1] != ' ')
            {
                folded.Append(' ');
            }
        }

        return folded.Replace("ß", "ss").ToString().TrimEnd();
    }

    /// <summary>Folded and run together, so that "Hydrant ID", "hydrant_id" and "HydrantId" are one name.</summary>
    public static string Key(string text) => Fold(text).Replace(" ", "", StringComparison.Ordinal);

    /// <summary>The same but for letter case and width. Signs count, since -1 is not 1.</summary>
    public static bool AreAlike(string one, string other) =>
        Narrow(one).Equals(Narrow(other), StringComparison.OrdinalIgnoreCase);

    public static string Quote(string text)
    {
        var shown = text.Length > LongestQuote ? string.Concat(text.EnumerateRunes().Take(LongestQuote)) + "…" : text;
        return $"'{shown.ReplaceLineEndings(" ")}'";
    }

    /// <summary>The first few, and how many more there are.</summary>
    public static string Some(IEnumerable<string> items, int most = MostExamples)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string WithoutAccents(string text)
    {
        var decomposed = Narrow(text).Normalize(NormalizationForm.FormD);
        return string.Concat(decomposed.Where(c => c is not (>= '\u0300' and <= '\u036F'))).Normalize();
    }
}
