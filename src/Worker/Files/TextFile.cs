using System.CommandLine;
using System.Text;
using HydrantDispatch.Worker.Cli;

namespace HydrantDispatch.Worker.Files;

/// <summary>A file's text, and the encoding in which it turned out to be.</summary>
internal sealed record TextFile(string Text, Encoding Encoding)
{
    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Option<string> EncodingOption { get; } = new("--encoding")
    {
        Description = "The file's encoding, such as shift_jis, windows-1252 or utf-16, where it is detected wrongly.",
    };

    public static TextFile Read(string path, string? encodingName, long mostBytes)
    {
        var file = new FileInfo(path);
        return !file.Exists ? throw new UserException($"{path}: there is no such file")
            : file.Length > mostBytes ? throw new UserException($"{path}: the file is larger than the limit of {mostBytes >> 20} MiB")
            : Decode(File.ReadAllBytes(path), encodingName, path);
    }

    /// <param name="place">What to call the file in an error.</param>
    public static TextFile Decode(ReadOnlySpan<byte> bytes, string? encodingName, string place)
    {
        var encoding = encodingName is null ? EncodingDetector.Detect(bytes) : Named(encodingName);
        try
        {
            var strict = Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
            return new TextFile(strict.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\x1a'), encoding);
        }
        catch (DecoderFallbackException error)
        {
            var line = bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1;
            throw new UserException($"{place}: line {line} is not valid {encoding.WebName}; name the encoding with --encoding", error);
        }
    }

    public static Encoding Named(string name)
    {
        try
        {
            return int.TryParse(name.ToUpperInvariant().Replace("CP", "", StringComparison.Ordinal), out var codePage)
                ? Encoding.GetEncoding(codePage)
                : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new UserException($"'{name}' is not a known encoding; try utf-8, utf-16, shift_jis, windows-1252 or cp850", error);
        }
    }
}
