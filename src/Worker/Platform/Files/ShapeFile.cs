using System.Buffers.Binary;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// An ESRI shapefile: shapes from .shp, columns from .dbf, the coordinate system from .prj and the encoding from .cpg.
/// </summary>
internal static class ShapeFile
{
    /// <param name="part">The file with that extension, or null where there is none.</param>
    public static Table Read(Func<string, byte[]?> part, string? encodingName, string place, Limits limits)
    {
        byte[] Needed(string extension) =>
            part(extension) ?? throw new UserException($"{place}: a shapefile needs its {extension} file beside it");
        string? Text(string extension)
        {
            var text = part(extension) is { } bytes ? TextFile.Decode(bytes, null, place).Text.Trim() : "";
            return text.Length > 0 ? text : null;
        }

        try
        {
            var (table, deleted) = DbfTable.Read(Needed(".dbf"), encodingName, Text(".cpg"), limits);
            var shapes = Shapes(Needed(".shp"), table.Rows.Count);
            var rows = table.Rows.Zip(shapes, (row, shape) => row with { Shape = shape });
            var crs = Text(".prj") is { } wkt ? Crs.FromWkt(wkt) : null;
            return table with { Rows = [.. rows.Where(row => !deleted.Contains(row.Line))], Crs = crs };
        }
        catch (Exception error) when (error is not (UserException or OutOfMemoryException))
        {
            // On a damaged file the library throws whatever it trips over.
            throw new UserException($"{place}: the shapefile is damaged or cut short: {error.Message}", error);
        }
    }

    private static List<Geometry?> Shapes(byte[] bytes, int records)
    {
        // The header gives the length in 16-bit words.
        if (bytes.Length < 100 || BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(24)) * 2L > bytes.Length)
        {
            throw new InvalidDataException("the .shp file is shorter than its header says");
        }

        // Outlines that cross themselves are taken as they are and repaired later: the library's own repair drops them.
        using var reader = Shp.OpenRead(
            new MemoryStream(bytes),
            new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
        );
        var shapes = new List<Geometry?>();
        while (shapes.Count <= records && reader.Read())
        {
            shapes.Add(reader.Geometry is { IsEmpty: false } shape ? shape : null);
        }

        return shapes.Count == records
            ? shapes
            : throw new InvalidDataException("the .shp and .dbf files have different numbers of records");
    }
}
