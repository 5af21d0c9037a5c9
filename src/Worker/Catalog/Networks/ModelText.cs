using System.Text.Unicode;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>
/// Decodes a model. Several programs may have written to one, each in its own encoding, and EPANET never minds. So a
/// comment that is not in the UTF-8 of the rest does not stop it from being read.
/// </summary>
internal static class ModelText
{
    /// <param name="place">What to call the file in an error.</param>
    public static TextFile Decode(byte[] bytes, string? encodingName, string place)
    {
        try
        {
            return TextFile.Decode(bytes, encodingName, place);
        }
        catch (UserException) when (EncodingDetector.Marked(bytes) is null or { WebName: "utf-8" })
        {
            return TextFile.Decode(WithoutForeignComments(bytes), encodingName, place);
        }
    }

    /// <summary>In each comment that is not UTF-8, question marks stand for what is not ASCII.</summary>
    private static byte[] WithoutForeignComments(byte[] bytes)
    {
        byte[] mended = [.. bytes];
        foreach (var range in bytes.AsSpan().SplitAny("\r\n"u8))
        {
            var line = mended.AsSpan(range);
            var comment = line.Contains((byte)';') ? line[line.IndexOf((byte)';')..] : [];
            if (Utf8.IsValid(comment))
            {
                continue;
            }

            foreach (ref var code in comment)
            {
                code = code < 0x80 ? code : (byte)'?';
            }
        }

        return mended;
    }
}
