using System.CommandLine;
using System.Text;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>A file's text, and the encoding in which it turned out to be.</summary>
internal sealed record TextFile(string Text, Encoding Encoding)
{
    public static Option<string> EncodingOption { get; } =
        new("--encoding")
        {
            Description =
                "The file's encoding, such as shift_jis, windows-1252 or utf-16, where it is detected wrongly.",
        };

    /// <summary>What to tell the user where the encoding is only a guess.</summary>
    public string? Doubt { get; init; }

    public static TextFile Read(string path, string? encodingName, long mostBytes) =>
        Decode(ReadBytes(path, mostBytes), encodingName, path);

    public static byte[] ReadBytes(string path, long mostBytes)
    {
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(path) ? "this is a folder; name a file in it" : "there is no such file";
            throw new UserException($"{path}: {cause}");
        }

        void CheckLength(long length)
        {
            if (length > mostBytes)
            {
                throw new UserException($"{path}: the file is larger than the limit of {mostBytes >> 20} MiB");
            }
        }

        // A pipe has no length until it has been read.
        using var file = File.OpenRead(path);
        var statedLength = file.CanSeek ? file.Length : 0;
        CheckLength(statedLength);

        using var bytes = new MemoryStream((int)statedLength);
        var buffer = new byte[1 << 16];
        int count;
        do
        {
            count = file.Read(buffer);
            bytes.Write(buffer, 0, count);
            CheckLength(bytes.Length);
        } while (count > 0);

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    /// <param name="place">What to call the file in an error.</param>
    public static TextFile Decode(ReadOnlySpan<byte> bytes, string? encodingName, string place)
    {
        // A byte-order mark is surer than a name: "utf-16" does not say which way round.
        var named = encodingName is null ? null : Encodings.Named(encodingName);
        var known = EncodingDetector.Marked(bytes) ?? named;
        var (encoding, doubt) = known is null ? EncodingDetector.Guess(bytes) : (known, null);
        try
        {
            var text = Encodings.Of(encoding.CodePage, strict: true).GetString(bytes);
            return new TextFile(text.TrimStart('\uFEFF').TrimEnd('\0', '\x1a'), encoding) { Doubt = doubt };
        }
        catch (DecoderFallbackException error)
        {
            var line = bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1;
            throw new UserException(
                $"{place}: line {line} is not valid {encoding.WebName}; "
                    + "correct it, or name the encoding with --encoding",
                error
            );
        }
    }
}
