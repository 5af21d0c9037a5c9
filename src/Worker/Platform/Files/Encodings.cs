using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Encodings by the names that people and .cpg files give them.</summary>
internal static partial class Encodings
{
    /// <summary>At start-up, because the workbook and shapefile libraries ask for code pages on their own.</summary>
    [ModuleInitializer]
    public static void Register() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Named(string name) =>
        Find(name)
        ?? throw new UserException(
            $"{Words.Quote(name)} is not a known encoding; try utf-8, utf-16, shift_jis, windows-1252 or cp850"
        );

    public static Encoding? Find(string name)
    {
        var usual = name.Trim().ToUpperInvariant() switch
        {
            "UTF8" or "UTF-8-SIG" => "utf-8",
            "WINDOWS-31J" or "SHIFTJIS" => "shift_jis",
            ['8', '8', '5', '9', .. var part] => $"iso-8859-{part.TrimStart('-', '_')}",
            var other => other,
        };
        try
        {
            return CodePage().Match(usual) is { Success: true } match
                ? Encoding.GetEncoding(int.Parse(match.Groups["page"].ValueSpan, provider: null))
                : Encoding.GetEncoding(usual);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>A code page in which a wrong byte is an exception, or else U+FFFD.</summary>
    public static Encoding Of(int codePage, bool strict) =>
        Encoding.GetEncoding(
            codePage,
            EncoderFallback.ReplacementFallback,
            strict ? DecoderFallback.ExceptionFallback : new DecoderReplacementFallback("\uFFFD")
        );

    [GeneratedRegex("^(CP|MS|ANSI|OEM)?[ -]?(?<page>[1-9][0-9]{2,4})$")]
    private static partial Regex CodePage();
}
