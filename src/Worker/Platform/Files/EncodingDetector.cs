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

    /// <summary>Windows Western, Shift_JIS, DOS Western, EUC-JP and Macintosh Western. A tie goes to the earlier.</summary>
    private static readonly Encoding[] Candidates =
    [
        .. new[] { 1252, 932, 850, 51932, 10000 }.Select(codePage => Encodings.Of(codePage, strict: false)),
    ];

    public static Encoding Detect(ReadOnlySpan<byte> bytes)
    {
        if ((Marked(bytes) ?? Utf16WithoutMark(Start(bytes))) is { } unicode)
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
    public static bool IsBinary(ReadOnlySpan<byte> bytes) =>
        (Marked(bytes) ?? Utf16WithoutMark(Start(bytes))) is null
        && Start(bytes).ToArray().Count(code => code < '\t') * 50 > Start(bytes).Length;

    /// <summary>Less the NULs with which some programs pad a file.</summary>
    private static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Min(bytes.Length, 4096)].TrimEnd((byte)0);

    /// <summary>UTF-8 with a character cut in two is still UTF-8. Any code page would read it without complaint, as nonsense.</summary>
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

        return Math.Max(even, odd) * 16 <= start.Length || (Math.Min(even, odd) + (4 * both)) * 2 > Math.Max(even, odd)
                ? null
            : odd > even ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    private static byte[] LinesBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        var sample = new List<byte>();
        foreach (var range in bytes.SplitAny("\r\n"u8))
        {
            if (sample.Count < SampleBytes && !Ascii.IsValid(bytes[range]))
            {
                sample.AddRange(bytes[range][..Math.Min(bytes[range].Length, SampleBytes)]);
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
            var (c, before, after) = (text[i], i > 0 ? text[i - 1] : ' ', i + 1 < text.Length ? text[i + 1] : ' ');
            var inLatinWord = char.IsAsciiLetter(before) || char.IsAsciiLetter(after);
            score += c switch
            {
                < '\x80' => 0,
                _ when IsJapanese(c) => !IsCommonJapanese(c) ? -1
                : IsJapanese(before) || IsJapanese(after) || !inLatinWord ? 4
                : 1,
                >= '\uFF61' and <= '\uFF9F' => before >= '\x80' || after >= '\x80' ? 1 : -1,
                >= 'À' and <= 'ÿ' when char.IsLetter(c) && !"ÐðÞþÝýÿ".Contains(c, StringComparison.Ordinal) =>
                    char.IsUpper(c) && char.IsLower(before) ? -1
                    : inLatinWord ? 2
                    : 0,
                _ when "°²³µ€£§ºª–—‘’“”„\u00A0".Contains(c, StringComparison.Ordinal) => char.IsLetter(before)
                && char.IsLetter(after)
                    ? 0
                    : 1,
                '\uFFFD' => -20,
                _ => -2,
            };
        }

        return score;
    }

    private static bool IsJapanese(char c) =>
        c is (>= '\u3000' and <= '\u30FF') or (>= '\u4E00' and <= '\u9FFF') or (>= '\uFF01' and <= '\uFF5E') or '№';

    /// <summary>Kana, signs and the first level of JIS kanji. Western accents, misread, fall in the rare second level.</summary>
    private static bool IsCommonJapanese(char c) => ShiftJis.GetBytes([c]) is [<= 0x98, _];
}
