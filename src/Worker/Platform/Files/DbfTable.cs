using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NetTopologySuite.IO.Esri.Dbf;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>The dBASE table that holds a shapefile's columns.</summary>
internal static class DbfTable
{
    // The header is one block for the table and one for each field, in which these are the offsets.
    private const int Block = 32;
    private const int HeaderSizeAt = 8;
    private const int LanguageAt = 29;
    private const int NameLength = 11;
    private const int TypeAt = 11;

    /// <summary>Every record, and the lines of those that are marked as deleted.</summary>
    public static (Table Table, HashSet<int> Deleted) Read(
        byte[] bytes,
        string? encodingName,
        string? cpg,
        Limits limits
    )
    {
        var headerSize = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(HeaderSizeAt));
        var fieldCount = ((headerSize - 1) / Block) - 1;
        int[] fields = [.. Enumerable.Range(1, fieldCount).Select(field => field * Block)];
        byte[][] names = [.. fields.Select(at => NameAt(bytes, at))];
        bool[] numeric = [.. fields.Select(at => bytes[at + TypeAt] is (byte)'N' or (byte)'F')];

        // The library gives up on a whole file for one odd name, date or number, so it is told that all fields are
        // plainly named text.
        foreach (var at in fields)
        {
            Encoding.ASCII.GetBytes($"F{at}".PadRight(NameLength, '\0') + 'C').CopyTo(bytes, at);
        }

        var (found, doubt) = encodingName is null
            ? EncodingOf(bytes, names, headerSize, cpg)
            : (Encodings.Named(encodingName), null);
        var encoding = Encodings.Of(found.CodePage, strict: false);
        using var reader = new DbfReader(new MemoryStream(bytes), encoding);
        limits.Count(fields.Length, reader.RecordCount);
        if (headerSize + ((long)reader.RecordCount * reader.RecordSize) > bytes.Length)
        {
            throw new InvalidDataException("the .dbf file is shorter than its header says");
        }

        var (rows, deleted) = ReadRecords(reader, numeric);
        var header = new Row(0, [.. names.Select(name => TextCell(encoding.GetString(name)))]);
        return (new Table($"shapefile, {encoding.WebName}", header, rows).WithDoubt(doubt), deleted);
    }

    private static byte[] NameAt(byte[] bytes, int at) =>
        [.. bytes[at..(at + NameLength)].TakeWhile(code => code != 0)];

    private static (List<Row> Rows, HashSet<int> Deleted) ReadRecords(DbfReader reader, bool[] numeric)
    {
        string Cell(bool isNumber, int field)
        {
            var text = reader.Fields[field].Value as string;
            return isNumber ? NumberCell(text) : TextCell(text);
        }

        List<Row> rows = [];
        HashSet<int> deleted = [];
        while (reader.Read(out var isDeleted))
        {
            var line = rows.Count + 1;
            rows.Add(new Row(line, [.. numeric.Select(Cell)]));
            if (isDeleted)
            {
                deleted.Add(line);
            }
        }

        return (rows, deleted);
    }

    /// <summary>Long text is often stored with its last character cut in two.</summary>
    private static string TextCell(string? text) => Row.Clean(text).TrimEnd('\uFFFD');

    /// <summary>An id of 12 is often stored as 12.000000, and a missing number as asterisks.</summary>
    private static string NumberCell(string? text)
    {
        if (long.TryParse(text, CultureInfo.InvariantCulture, out var whole))
        {
            return whole.ToString(CultureInfo.InvariantCulture);
        }

        return Numbers.Parse(Row.Clean(text))?.ToString(CultureInfo.InvariantCulture) ?? "";
    }

    /// <summary>
    /// What the .cpg file says, else the header. Exporters put UTF-8 in the one and Western in the other whatever the
    /// text is, so those are not believed.
    /// </summary>
    private static (Encoding Encoding, string? Doubt) EncodingOf(
        byte[] bytes,
        byte[][] names,
        int headerSize,
        string? cpg
    )
    {
        using var reader = new DbfReader(new MemoryStream(bytes));
        var saysWestern = bytes[LanguageAt] is <= 3 or 0x57;
        var byHeader = saysWestern ? null : reader.Encoding;
        var declared = cpg is null ? byHeader : Encodings.Find(cpg);
        if (declared is { CodePage: not 65001 })
        {
            return (declared, null);
        }

        byte[] text = [.. names.SelectMany(name => name.Append((byte)0)), .. bytes.AsSpan(headerSize)];
        text.AsSpan().Replace((byte)0, (byte)'\n');
        return EncodingDetector.Guess(text);
    }
}
