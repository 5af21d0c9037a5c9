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
        var decomposed = Narrow(text).Normalize(NormalizationForm.FormD);
        var bare = string.Concat(decomposed.Where(c => c is not (>= '\u0300' and <= '\u036F'))).Normalize();
        var spaced = string.Concat(bare.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' '));
        var spelledOut = spaced.Replace("ß", "ss", StringComparison.Ordinal);
        return string.Join(' ', spelledOut.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Folded and run together, so that "Hydrant ID", "hydrant_id" and "HydrantId" are one name.</summary>
    public static string Key(string text) => Fold(text).Replace(" ", "", StringComparison.Ordinal);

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
}
