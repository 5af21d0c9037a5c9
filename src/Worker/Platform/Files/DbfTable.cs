using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NetTopologySuite.IO.Esri.Dbf;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>The dBASE table that holds a shapefile's columns.</summary>
internal static class DbfTable
{
    /// <summary>The header is one block for the table and one for each field, in which these are the offsets.</summary>
    private const int Block = 32,
        HeaderSizeAt = 8,
        LanguageAt = 29,
        NameLength = 11,
        TypeAt = 11;

    /// <summary>Every record, and the lines of those that are marked as deleted.</summary>
    public static (Table Table, HashSet<int> Deleted) Read(
        byte[] bytes,
        string? encodingName,
        string? cpg,
        Limits limits
    )
    {
        var headerSize = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(HeaderSizeAt));
        int[] fields = [.. Enumerable.Range(1, ((headerSize - 1) / Block) - 1).Select(field => field * Block)];
        byte[][] names = [.. fields.Select(at => bytes[at..(at + NameLength)].TakeWhile(code => code != 0).ToArray())];
        bool[] numeric = [.. fields.Select(at => bytes[at + TypeAt] is (byte)'N' or (byte)'F')];

        // The library gives up on a whole file for one odd name, date or number, so it is told that all fields are plainly named text.
        foreach (var at in fields)
        {
            Encoding.ASCII.GetBytes($"F{at}".PadRight(NameLength, '\0') + 'C').CopyTo(bytes, at);
        }

        var encoding = Encodings.Of(
            (encodingName is null ? EncodingOf(bytes, names, headerSize, cpg) : Encodings.Named(encodingName)).CodePage,
            strict: false
        );
        using var reader = new DbfReader(new MemoryStream(bytes), encoding);
        limits.Count(fields.Length, reader.RecordCount);
        if (headerSize + ((long)reader.RecordCount * reader.RecordSize) > bytes.Length)
        {
            throw new InvalidDataException("the .dbf file is shorter than its header says");
        }

        var (rows, deleted) = (new List<Row>(), new HashSet<int>());
        while (reader.Read(out var isDeleted))
        {
            rows.Add(
                new Row(
                    rows.Count + 1,
                    [.. numeric.Select((isNumber, field) => Cell(reader.Fields[field].Value as string, isNumber))]
                )
            );
            if (isDeleted)
            {
                deleted.Add(rows.Count);
            }
        }

        return (
            new Table(
                $"shapefile, {encoding.WebName}",
                new Row(0, [.. names.Select(name => Cell(encoding.GetString(name), isNumber: false))]),
                rows
            ),
            deleted
        );
    }

    /// <summary>An id of 12 is often stored as 12.000000, a missing number as asterisks, and long text with its last character cut in two.</summary>
    private static string Cell(string? text, bool isNumber) =>
        !isNumber ? Row.Clean(text).TrimEnd('\uFFFD')
        : long.TryParse(text, CultureInfo.InvariantCulture, out var whole)
            ? whole.ToString(CultureInfo.InvariantCulture)
        : Numbers.Parse(Row.Clean(text))?.ToString(CultureInfo.InvariantCulture) ?? "";

    /// <summary>What the .cpg file says, else the header. Exporters put UTF-8 in the one and Western in the other whatever the text is, so those are not believed.</summary>
    private static Encoding EncodingOf(byte[] bytes, byte[][] names, int headerSize, string? cpg)
    {
        using var byHeader = new DbfReader(new MemoryStream(bytes));
        var declared =
            cpg is not null ? Encodings.Find(cpg)
            : bytes[LanguageAt] is <= 3 or 0x57 ? null
            : byHeader.Encoding;
        if (declared is { CodePage: not 65001 })
        {
            return declared;
        }

        byte[] text = [.. names.SelectMany(name => name.Append((byte)0)), .. bytes.AsSpan(headerSize)];
        text.AsSpan().Replace((byte)0, (byte)'\n');
        return EncodingDetector.Detect(text);
    }
}
