using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using HydrantDispatch.Tests.Support;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Files;

/// <summary>Writes the binary formats in which lists and maps arrive.</summary>
internal static class Saved
{
    /// <summary>EPSG:6675 as ArcGIS writes it, with no code.</summary>
    public const string Zone7Prj = """
        PROJCS["JGD_2011_Japan_Zone_7",GEOGCS["GCS_JGD_2011",DATUM["D_JGD_2011",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",137.1666666666667],PARAMETER["Scale_Factor",0.9999],PARAMETER["Latitude_Of_Origin",36.0],UNIT["Meter",1.0]]
        """;

    public static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> files, Encoding? names = null)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true, names))
        {
            foreach (var file in files)
            {
                using var entry = zip.CreateEntry(file.Name, CompressionLevel.Fastest).Open();
                entry.Write(file.Bytes);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        using var bytes = new MemoryStream();
        fill(book);
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    /// <summary>
    /// Returns the .shp file's path. There is a .cpg file beside it, and a .prj file if one is given.
    /// </summary>
    public static string Shapefile(
        this TempFolder folder,
        string name,
        Encoding encoding,
        string? prj,
        params (Geometry Shape, Dictionary<string, object> Cells)[] records
    )
    {
        var path = folder.PathOf($"{name}.shp");
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures(
            records.Select(record => new Feature(record.Shape, new AttributesTable(record.Cells))),
            path,
            prj,
            encoding
        );
        folder.Write($"{name}.cpg", encoding.WebName);
        return path;
    }

    public static IEnumerable<(string Name, byte[] Bytes)> Files(this TempFolder folder) =>
        Directory.GetFiles(folder.Path).Select(file => (Path.GetFileName(file), File.ReadAllBytes(file)));
}
