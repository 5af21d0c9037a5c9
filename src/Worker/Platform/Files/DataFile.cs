using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Reads a list or a map. The format is told by the content, since names often mislead.</summary>
internal sealed class DataFile
{
    private const string Formats = "Save it as CSV, an Excel workbook, GeoJSON, KML, a GeoPackage or a shapefile";

    private static readonly string[] ShapefileParts = [".shp", ".dbf", ".shx", ".prj", ".cpg"];

    /// <summary>
    /// Of a zip file, the first of these that it has is read. The rest are notes, or the same data again.
    /// </summary>
    private static readonly string[][] PackedFormats =
    [
        [".shp"],
        [".csv", ".tsv", ".geojson", ".json", ".xlsx", ".xlsm", ".xls"],
        [".gpkg"],
        [".kml", ".osm", ".pbf"],
        [".txt"],
    ];

    private readonly string? _encodingName;
    private readonly HeaderScore _score;
    private readonly OsmInterest? _osmInterest;
    private readonly Limits _limits;

    private DataFile(string? encodingName, HeaderScore score, OsmInterest? osmInterest, Limits limits)
    {
        _encodingName = encodingName;
        _score = score;
        _osmInterest = osmInterest;
        _limits = limits;
    }

    /// <param name="score">Finds the header in formats that do not mark it.</param>
    /// <param name="osmInterest">What to take from OpenStreetMap, whose files are not read without it.</param>
    public static IReadOnlyList<Table> Read(
        string path,
        string? encodingName,
        HeaderScore score,
        OsmInterest? osmInterest = null,
        Limits? limits = null
    )
    {
        limits ??= new Limits(path);
        var bytes = TextFile.ReadBytes(path, Limits.MostBytes);
        if (GeoPackage.IsSqlite(bytes) && new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 })
        {
            throw new UserException(
                $"{path}: its latest changes are still in {Path.GetFileName(path)}-wal; "
                    + "close the program that has it open"
            );
        }

        return HasExtension(path, ShapefileParts)
            ? [ShapeFile.Read(extension => Beside(path, extension), encodingName, path, limits)]
            : new DataFile(encodingName, score, osmInterest, limits).Tables(bytes, path, packed: false);
    }

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static bool IsPart(string candidate, string path, string extension) =>
        candidate.Equals(Path.ChangeExtension(path, extension), StringComparison.OrdinalIgnoreCase);

    private static byte[]? Beside(string path, string extension)
    {
        var fullPath = Path.GetFullPath(path);
        var neighbours = Directory.EnumerateFiles(Path.GetDirectoryName(fullPath)!).Order(StringComparer.Ordinal);
        var found = neighbours.FirstOrDefault(file => IsPart(file, fullPath, extension));
        return found is null ? null : TextFile.ReadBytes(found, Limits.MostBytes);
    }

    private static byte[]? Beside(Zip zip, string member, string extension)
    {
        var found = zip.Names.FirstOrDefault(name => IsPart(name, member, extension));
        return found is null ? null : zip.Read(found);
    }

    private static string[] MembersToRead(Zip zip)
    {
        var format = Array.Find(PackedFormats, format => zip.Names.Any(name => HasExtension(name, format))) ?? [];

        // Among tables, a text file may be one more.
        string[] extensions = format.Contains(".csv") ? [.. format, ".txt"] : format;
        return [.. zip.Names.Where(name => HasExtension(name, extensions))];
    }

    private List<Table> Tables(byte[] bytes, string place, bool packed)
    {
        var isOldWorkbook = bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];
        if (isOldWorkbook)
        {
            return Workbook.Read(bytes, place, _score, _limits);
        }

        if (GeoPackage.IsSqlite(bytes))
        {
            return GeoPackage.Read(bytes, place, _limits);
        }

        if (_osmInterest is not null && PbfBlocks.IsPbf(bytes))
        {
            return [OsmPbfFile.Read(bytes, place, _osmInterest, _limits)];
        }

        return Zip.IsZip(bytes) ? ReadZip(bytes, place, packed) : [ReadText(bytes, place)];
    }

    private Table ReadText(byte[] bytes, string place)
    {
        if (EncodingDetector.IsBinary(bytes) || bytes.AsSpan().StartsWith("%PDF"u8))
        {
            throw new UserException($"{place}: this is not a format that can be read. {Formats}");
        }

        var file = TextFile.Decode(bytes, _encodingName ?? XmlFile.DeclaredCodePage(bytes), place);
        return Parse(file, place).WithDoubt(file.Doubt);
    }

    private Table Parse(TextFile file, string place)
    {
        if (GeoJsonFile.IsJson(file.Text))
        {
            return GeoJsonFile.Read(file, place, _limits, _osmInterest);
        }

        if (!XmlFile.IsXml(file.Text))
        {
            return DelimitedText.Read(file, place, _score, _limits);
        }

        return XmlFile.RootOf(file.Text) switch
        {
            "kml" or "Document" or "Folder" => KmlFile.Read(file, place, _limits),
            "osm" when _osmInterest is not null => OsmXmlFile.Read(file, place, _osmInterest, _limits),
            _ => throw new UserException($"{place}: web pages and XML of this kind cannot be read. {Formats}"),
        };
    }

    private List<Table> ReadZip(byte[] bytes, string place, bool packed)
    {
        using var zip = Zip.Open(bytes, place, _limits);
        if (zip.Names.Contains("xl/workbook.xml", StringComparer.OrdinalIgnoreCase))
        {
            return Workbook.Read(bytes, place, _score, _limits);
        }

        if (packed)
        {
            throw new UserException($"{place}: a zip file inside another is not opened");
        }

        var members = MembersToRead(zip);
        if (members.Length == 0)
        {
            var names = Words.Some(zip.Names.Select(Words.Quote).DefaultIfEmpty("its files"));
            throw new UserException($"{place}: there is no table or map among {names}. {Formats}");
        }

        List<Table> tables = [];
        foreach (var member in members)
        {
            var fileName = members.Length > 1 ? Path.GetFileName(member) : null;
            var ofMember = ReadMember(zip, member, $"{place}: {member}");
            tables.AddRange(ofMember.Select(table => table with { Name = table.Name ?? fileName }));
        }

        return tables;
    }

    private List<Table> ReadMember(Zip zip, string member, string place) =>
        HasExtension(member, ".shp")
            ? [ShapeFile.Read(extension => Beside(zip, member, extension), _encodingName, place, _limits)]
            : Tables(zip.Read(member), place, packed: true);
}
