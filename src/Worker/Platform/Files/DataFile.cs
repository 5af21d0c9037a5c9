using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Reads a list or a map. The format is told by the content, since names often mislead.</summary>
internal sealed class DataFile
{
    private const string Formats = "Save it as CSV, an Excel workbook, GeoJSON or a shapefile";

    private static readonly string[] ShapefileParts = [".shp", ".dbf", ".shx", ".prj", ".cpg"];
    private static readonly string[] OtherTables =
    [
        ".csv",
        ".tsv",
        ".txt",
        ".geojson",
        ".json",
        ".xlsx",
        ".xlsm",
        ".xls",
    ];

    private readonly string? _encodingName;
    private readonly HeaderScore _score;
    private readonly Limits _limits;

    private DataFile(string? encodingName, HeaderScore score, Limits limits) =>
        (_encodingName, _score, _limits) = (encodingName, score, limits);

    /// <param name="score">Finds the header in formats that do not mark it.</param>
    public static IReadOnlyList<Table> Read(string path, string? encodingName, HeaderScore score)
    {
        var (limits, bytes) = (new Limits(path), TextFile.ReadBytes(path, Limits.MostBytes));
        return HasExtension(path, ShapefileParts)
            ? [ShapeFile.Read(extension => Beside(path, extension), encodingName, path, limits)]
            : new DataFile(encodingName, score, limits).Tables(bytes, path, packed: false);
    }

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static bool IsPart(string candidate, string path, string extension) =>
        candidate.Equals(Path.ChangeExtension(path, extension), StringComparison.OrdinalIgnoreCase);

    private static byte[]? Beside(string path, string extension) =>
        Directory
            .EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path))!)
            .Order(StringComparer.Ordinal)
            .FirstOrDefault(file => IsPart(file, Path.GetFullPath(path), extension))
            is { } found
            ? TextFile.ReadBytes(found, Limits.MostBytes)
            : null;

    private List<Table> Tables(byte[] bytes, string place, bool packed)
    {
        if (bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return Workbook.Read(bytes, place, _score, _limits);
        }

        if (bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
        {
            using var zip = Zip.Open(bytes, place, _limits);
            return zip.Names.Any(name => name.Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase))
                    ? Workbook.Read(bytes, place, _score, _limits)
                : packed ? throw new UserException($"{place}: a zip file inside another is not opened")
                : Unpack(zip, place);
        }

        if (EncodingDetector.IsBinary(bytes) || bytes.AsSpan().StartsWith("%PDF"u8))
        {
            throw new UserException($"{place}: this is not a format that can be read. {Formats}");
        }

        var file = TextFile.Decode(bytes, _encodingName, place);
        return file.Text.AsSpan().Trim() is ['<', .., '>']
            ? throw new UserException($"{place}: XML, KML and web pages cannot be read. {Formats}")
            :
            [
                GeoJsonFile.IsJson(file.Text)
                    ? GeoJsonFile.Read(file, place, _limits)
                    : DelimitedText.Read(file, place, _score, _limits),
            ];
    }

    /// <summary>Beside a shapefile, other files are its notes or the same data again.</summary>
    private List<Table> Unpack(Zip zip, string place)
    {
        string[] members = zip.Names.Where(name => HasExtension(name, ".shp")).ToArray() is [_, ..] shapes
            ? shapes
            : [.. zip.Names.Where(name => HasExtension(name, OtherTables))];
        if (members.Length == 0)
        {
            throw new UserException(
                $"{place}: there is no table or map among {Words.Some(zip.Names.Select(Words.Quote).DefaultIfEmpty("its files"))}. {Formats}"
            );
        }

        byte[]? Part(string member, string extension) =>
            zip.Names.FirstOrDefault(name => IsPart(name, member, extension)) is { } found ? zip.Read(found) : null;

        return
        [
            .. from member in members
            from table in HasExtension(member, ".shp")
                ? [ShapeFile.Read(extension => Part(member, extension), _encodingName, $"{place}: {member}", _limits)]
                : Tables(zip.Read(member), $"{place}: {member}", packed: true)
            select members.Length > 1 ? table with { Name = table.Name ?? Path.GetFileName(member) } : table,
        ];
    }
}
