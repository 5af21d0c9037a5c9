using System.Text;
using System.Text.Unicode;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Tells apart the encodings in which utilities and fire departments save text.</summary>
internal static class EncodingDetector
{
    private const int SampleBytes = 1 << 16;

    public static Encoding Detect(ReadOnlySpan<byte> bytes) => Guess(bytes).Encoding;

    /// <summary>The likeliest encoding and, unless it is fairly sure, what to tell the user.</summary>
    public static (Encoding Encoding, string? Doubt) Guess(ReadOnlySpan<byte> bytes)
    {
        if (EvidentUnicode(bytes) is { } unicode)
        {
            return (unicode, null);
        }

        var sample = Utf8.IsValid(bytes) ? [] : LinesBeyondAscii(bytes);
        if (IsMostlyUtf8(sample))
        {
            return (Encoding.UTF8, null);
        }

        var (codePage, isSure) = CodePages.Guess(sample);
        if (isSure)
        {
            return (codePage, null);
        }

        var firstLine = codePage.GetString(sample).Split('\n')[0];
        var words = firstLine[Math.Max(0, firstLine.AsSpan().IndexOfAnyExceptInRange('\0', '\x7f') - 10)..];
        var doubt =
            $"the encoding is not certain. As {codePage.WebName} the text reads {Words.Quote(words)}; "
            + "if that is garbled, name the right one with --encoding";
        return (codePage, doubt);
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
}
