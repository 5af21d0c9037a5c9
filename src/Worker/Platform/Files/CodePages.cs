using System.Text;
using UtfUnknown;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// Chooses a code page. A statistical detector knows many scripts, but needs more words than a file of numbers may
/// have, and takes one Latin alphabet for another. Where it is weak, the shape of the words decides.
/// </summary>
internal static class CodePages
{
    private const int ShiftJis = 932;
    private const int EucJp = 51932;
    private const float Likely = 0.6f;
    private const float Sure = 0.8f;

    /// <summary>
    /// Windows Western, Shift_JIS, DOS Western, EUC-JP and Macintosh Western. A tie goes to the earlier.
    /// </summary>
    private static readonly int[] JudgedByShape = [1252, ShiftJis, 850, EucJp, 10000];

    /// <param name="sample">Lines with bytes beyond ASCII.</param>
    public static (Encoding Encoding, bool IsSure) Guess(byte[] sample)
    {
        var byShape = JudgedByShape.Select(Lenient).MaxBy(page => WordShapes.Plausibility(page.GetString(sample)))!;
        var text = byShape.GetString(sample);
        var oddities = WordShapes.Oddities(text);
        var detected = CharsetDetector.DetectFromBytes(sample).Detected;
        var name = detected?.Confidence >= Likely ? detected.EncodingName : "";

        // A few accents can pass for any script, but only a script has its letters side by side.
        if (OtherScript(name) is { } script && HasRunBeyondAscii(sample))
        {
            return (Lenient(script), detected!.Confidence >= Sure || script == byShape.CodePage);
        }

        var otherLatin = OtherLatin(name) is { } page && byShape.IsSingleByte ? Lenient(page) : null;
        if (otherLatin is not null && oddities > 1)
        {
            return (otherLatin, false);
        }

        // Czech read as Western has nothing odd in it, and Korean and Chinese use the same bytes as EUC-JP.
        var letters = text.Where(c => !char.IsAscii(c)).Distinct().Count();
        var mayBeOtherLatin = otherLatin is not null && letters > 3;
        var hasBytesOfShiftJisAlone = sample.AsSpan().ContainsAnyInRange<byte>(0x81, 0x9F);
        var mayBeOtherScript = !byShape.IsSingleByte && !hasBytesOfShiftJisAlone;
        var hasFewOddities = oddities * 10 <= letters;
        return (byShape, hasFewOddities && !mayBeOtherLatin && !mayBeOtherScript);
    }

    private static Encoding Lenient(int codePage) => Encodings.Of(codePage, strict: false);

    private static bool HasRunBeyondAscii(byte[] sample) =>
        Enumerable
            .Range(2, Math.Max(0, sample.Length - 2))
            .Any(at => (sample[at - 2] & sample[at - 1] & sample[at]) > 0x7F);

    /// <summary>By the detector's names, the page that Windows saves, which is mostly the wider one.</summary>
    private static int? OtherScript(string name) =>
        name switch
        {
            "shift-jis" => ShiftJis,
            "euc-jp" => EucJp,
            "euc-kr" or "cp949" => 949,
            "gb18030" => 54936,
            "big5" => 950,
            "windows-1251" or "x-mac-cyrillic" => 1251,
            "koi8-r" => 20866,
            "ibm866" => 866,
            "windows-1253" or "iso-8859-7" => 1253,
            "windows-1255" or "iso-8859-8" => 1255,
            "windows-1256" => 1256,
            "tis-620" or "iso-8859-11" => 874,
            _ => null,
        };

    private static int? OtherLatin(string name) =>
        name switch
        {
            "windows-1250" or "iso-8859-2" => 1250,
            "iso-8859-9" => 1254,
            "windows-1257" or "iso-8859-13" => 1257,
            _ => null,
        };
}
