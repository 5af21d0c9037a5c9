using System.Text;
using System.Text.Unicode;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// Tells apart the encodings in which utilities and fire departments save text. Their files are nearly all
/// digits, with too few words for a statistical detector, so each candidate is judged by the shape of its words.
/// </summary>
internal static class EncodingDetector
{
    private const int SampleBytes = 1 << 16;

    private static readonly Encoding ShiftJis = Encodings.Of(932, strict: false);

    /// <summary>
    /// Windows Western, Shift_JIS, DOS Western, EUC-JP and Macintosh Western. A tie goes to the earlier.
    /// </summary>
    private static readonly Encoding[] Candidates =
    [
        .. new[] { 1252, 932, 850, 51932, 10000 }.Select(codePage => Encodings.Of(codePage, strict: false)),
    ];

    public static Encoding Detect(ReadOnlySpan<byte> bytes)
    {
        if (EvidentUnicode(bytes) is { } unicode)
        {
            return unicode;
        }

        var sample = Utf8.IsValid(bytes) ? [] : LinesBeyondAscii(bytes);
        return IsMostlyUtf8(sample)
            ? Encoding.UTF8
            : Candidates.MaxBy(encoding => Plausibility(encoding.GetString(sample)))!;
    }

    /// <summary>The encoding that a byte-order mark gives.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>Whether the start has more control codes than any text.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> bytes)
    {
        if (EvidentUnicode(bytes) is not null)
        {
            return false;
        }

        var start = Start(bytes).ToArray();
        var controlCodes = start.Count(code => code < '\t');
        return controlCodes * 50 > start.Length;
    }

    private static Encoding? EvidentUnicode(ReadOnlySpan<byte> bytes) =>
        Marked(bytes) ?? Utf16WithoutMark(Start(bytes));

    /// <summary>Less the NULs with which some programs pad a file.</summary>
    private static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Min(bytes.Length, 4096)].TrimEnd((byte)0);

    /// <summary>
    /// UTF-8 with a character cut in two is still UTF-8. Any code page would read it without complaint, as nonsense.
    /// </summary>
    private static bool IsMostlyUtf8(byte[] sample)
    {
        var text = Encoding.UTF8.GetString(sample);
        return text.Count(c => c == '\uFFFD') * 4 <= text.Count(c => c >= '\x80');
    }

    /// <summary>In UTF-16, every ASCII character has a zero byte, always on the same side, and none has two.</summary>
    private static Encoding? Utf16WithoutMark(ReadOnlySpan<byte> start)
    {
        var (even, odd, both) = (0, 0, 0);
        for (var i = 0; i + 1 < start.Length; i += 2)
        {
            even += start[i] == 0 && start[i + 1] != 0 ? 1 : 0;
            odd += start[i] != 0 && start[i + 1] == 0 ? 1 : 0;
            both += start[i] == 0 && start[i + 1] == 0 ? 1 : 0;
        }

        var onOneSide = Math.Max(even, odd);
        var elsewhere = Math.Min(even, odd) + (4 * both);
        if (onOneSide * 16 <= start.Length || elsewhere * 2 > onOneSide)
        {
            return null;
        }

        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static byte[] LinesBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        var sample = new List<byte>();
        foreach (var range in bytes.SplitAny("\r\n"u8))
        {
            var line = bytes[range];
            if (sample.Count < SampleBytes && !Ascii.IsValid(line))
            {
                sample.AddRange(line[..Math.Min(line.Length, SampleBytes)]);
                sample.Add((byte)'\n');
            }
        }

        return [.. sample];
    }

    /// <summary>An accented letter stands among plain ones, and Japanese characters stand together.</summary>
    private static int Plausibility(string text)
    {
        var score = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var before = i > 0 ? text[i - 1] : ' ';
            var after = i + 1 < text.Length ? text[i + 1] : ' ';
            score += Plausibility(before, text[i], after);
        }

        return score;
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
