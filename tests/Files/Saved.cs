using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using Dapper;
using HydrantDispatch.Tests.Support;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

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

    /// <summary>
    /// A GeoPackage whose layers have a shape and a label. It is left in write-ahead mode, as QGIS leaves one.
    /// </summary>
    /// <param name="sql">Is run last.</param>
    public static byte[] GeoPackage(string sql, params (string Layer, Geometry Shape, string Label)[] features)
    {
        using var folder = new TempFolder();
        using (var database = new SqliteConnection($"Data Source={folder.PathOf("map.gpkg")};Pooling=false"))
        {
            database.Execute(
                """
                PRAGMA page_size = 512; PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;
                CREATE TABLE gpkg_contents (table_name, data_type);
                CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
                CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
                INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'epsg', 4326, ''), (2, 'EPSG', 6675, '');
                """
            );
            foreach (var layer in features.GroupBy(feature => feature.Layer))
            {
                database.Execute(
                    $"""
                    CREATE TABLE "{layer.Key}" (fid INTEGER PRIMARY KEY, geom BLOB, label TEXT);
                    INSERT INTO gpkg_contents VALUES (@Key, 'features');
                    INSERT INTO gpkg_geometry_columns VALUES (@Key, 'geom', 1);
                    """,
                    new { layer.Key }
                );
                var rows = layer.Select(row => new { geom = new GeoPackageGeoWriter().Write(row.Shape), row.Label });
                database.Execute($"""INSERT INTO "{layer.Key}" (geom, label) VALUES (@geom, @Label)""", rows);
            }

            database.Execute($"SELECT 1; {sql}");
        }

        return File.ReadAllBytes(folder.PathOf("map.gpkg"));
    }

    public static IEnumerable<(string Name, byte[] Bytes)> Files(this TempFolder folder) =>
        Directory.GetFiles(folder.Path).Select(file => (Path.GetFileName(file), File.ReadAllBytes(file)));
}
