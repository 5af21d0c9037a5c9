using System.Text;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// Reads a table that may have millions of rows. Long text is read a block at a time, each under the file's own
/// header, so that it is understood just as a short file is and is never all in memory.
/// </summary>
internal sealed class LongFile(string path, Encoding encoding, HeaderScore score)
{
    private const int LongBytes = 1 << 21;
    private const int BlockChars = 1 << 19;

    private static readonly string[] OtherFormats = [".shp", ".dbf", ".json", ".geojson"];

    public static bool IsLong(string path) => File.Exists(path) && new FileInfo(path).Length > LongBytes;

    /// <summary>Each table with its first rows, and with all of them, read anew whenever they are wanted.</summary>
    public static IEnumerable<(Table Start, IEnumerable<Row> Rows)> Read(
        string path,
        string? encodingName,
        HeaderScore score
    )
    {
        if (!IsLong(path) || EncodingOfText(path, encodingName) is not { } encoding)
        {
            return DataFile.Read(path, encodingName, score).Select(table => (table, table.Rows.AsEnumerable()));
        }

        var file = new LongFile(path, encoding, score);
        return [(file.Tables().First(), file.Tables().SelectMany(table => table.Rows))];
    }

    /// <summary>Null unless the file is plain text.</summary>
    private static Encoding? EncodingOfText(string path, string? encodingName)
    {
        var start = new byte[LongBytes];
        using (var file = File.OpenRead(path))
        {
            file.ReadExactly(start);
        }

        var isPacked = Zip.IsZip(start) || GeoPackage.IsSqlite(start) || start is [0xD0, 0xCF, 0x11, 0xE0, ..];
        var isOther = OtherFormats.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
        if (isPacked || isOther || EncodingDetector.IsBinary(start))
        {
            return null;
        }

        var wholeLines = start.AsSpan(0, start.AsSpan().LastIndexOfAny("\r\n"u8) + 1);
        var named = encodingName is null ? null : Encodings.Named(encodingName);
        return EncodingDetector.Marked(start) ?? named ?? EncodingDetector.Detect(wholeLines);
    }

    private IEnumerable<Table> Tables()
    {
        using var reader = new StreamReader(path, Encodings.Of(encoding.CodePage, strict: true));
        var lines = ReadLines(reader, linesBefore: 0);
        var scores = new Dictionary<string, int>();
        var first = Parse(lines, path, cells => scores[string.Join('\n', cells)] = score(cells));
        yield return first;

        // Only a row of the first block can be the header.
        int Remembered(string[] cells) => scores.GetValueOrDefault(string.Join('\n', cells));

        var headLength = first.Rows.Count > 0 ? first.Rows[0].Line - 1 : lines.Count;
        var head = lines[..headLength];
        var linesBefore = lines.Count;
        while (lines.Count > 0)
        {
            lines = ReadLines(reader, linesBefore);
            var shift = linesBefore - headLength;
            var block = Parse([.. head, .. lines], $"{path}, counting from line {shift + 1}", Remembered);
            yield return block with
            {
                Rows = [.. block.Rows.Select(row => row with { Line = row.Line + shift })],
            };
            linesBefore += lines.Count;
        }
    }

    private Table Parse(List<string> lines, string place, HeaderScore scoreOf) =>
        DelimitedText.Read(new TextFile(string.Join('\n', lines), encoding), place, scoreOf, new Limits(path));

    private List<string> ReadLines(StreamReader reader, int linesBefore)
    {
        var lines = new List<string>();
        var chars = 0;
        try
        {
            while (chars < BlockChars && reader.ReadLine() is { } line)
            {
                lines.Add(line);
                chars += line.Length + 1;
            }
        }
        catch (DecoderFallbackException error)
        {
            throw new UserException(
                $"{path}: a line soon after {linesBefore + lines.Count} is not valid {encoding.WebName}; "
                    + "correct it, or name the encoding with --encoding",
                error
            );
        }

        return lines;
    }
}
