using System.Text;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>How much a text looks like Western or Japanese writing. One word is enough to judge by.</summary>
internal static class WordShapes
{
    private static readonly Encoding ShiftJis = Encodings.Of(932, strict: false);

    /// <summary>How many different characters stand where neither kind of writing would put them.</summary>
    public static int Oddities(string text) =>
        Enumerable.Range(0, text.Length).Where(at => PlausibilityAt(text, at) < 0).DistinctBy(at => text[at]).Count();

    /// <summary>An accented letter stands among plain ones, and Japanese characters stand together.</summary>
    public static int Plausibility(string text) => Enumerable.Range(0, text.Length).Sum(at => PlausibilityAt(text, at));

    private static int PlausibilityAt(string text, int at)
    {
        var before = at > 0 ? text[at - 1] : ' ';
        var after = at + 1 < text.Length ? text[at + 1] : ' ';
        return Plausibility(before, text[at], after);
    }

    private static int Plausibility(char before, char c, char after) =>
        c switch
        {
            < '\x80' => 0,
            '\uFFFD' => -20,
            _ when IsJapanese(c) => JapanesePlausibility(before, c, after),
            _ when IsHalfWidthKana(c) => before >= '\x80' || after >= '\x80' ? 1 : -1,
            _ when IsUsualAccent(c) => AccentPlausibility(before, c, after),
            _ when IsUsualSign(c) => char.IsLetter(before) && char.IsLetter(after) ? 0 : 1,
            _ => -2,
        };

    private static int JapanesePlausibility(char before, char c, char after)
    {
        if (!IsCommonJapanese(c))
        {
            return -1;
        }

        var aloneInLatinWord = !IsJapanese(before) && !IsJapanese(after) && IsInLatinWord(before, after);
        return aloneInLatinWord ? 1 : 4;
    }

    private static int AccentPlausibility(char before, char c, char after)
    {
        if (char.IsUpper(c) && char.IsLower(before))
        {
            return -1;
        }

        return IsInLatinWord(before, after) ? 2 : 0;
    }

    private static bool IsInLatinWord(char before, char after) =>
        char.IsAsciiLetter(before) || char.IsAsciiLetter(after);

    private static bool IsUsualAccent(char c) =>
        c is >= 'À' and <= 'ÿ' && char.IsLetter(c) && !"ÐðÞþÝýÿ".Contains(c, StringComparison.Ordinal);

    private static bool IsUsualSign(char c) => "°²³µ€£§ºª–—‘’“”„\u00A0".Contains(c, StringComparison.Ordinal);

    private static bool IsHalfWidthKana(char c) => c is >= '\uFF61' and <= '\uFF9F';

    private static bool IsJapanese(char c) =>
        c is (>= '\u3000' and <= '\u30FF') or (>= '\u4E00' and <= '\u9FFF') or (>= '\uFF01' and <= '\uFF5E') or '№';

    /// <summary>
    /// Kana, signs and the first level of JIS kanji. Western accents, misread, fall in the rare second level.
    /// </summary>
    private static bool IsCommonJapanese(char c) => ShiftJis.GetBytes([c]) is [<= 0x98, _];
}
