using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Streets.Joining;
using HydrantDispatch.Worker.Catalog.Streets.Reading;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>
/// An OpenStreetMap extract or a department's lines, understood but still in the file's coordinates. With no database,
/// its ways are <c>StreetFile.Read(path).ToMap().ToWays()</c>.
/// </summary>
internal sealed class StreetFile(string path, IReadOnlyList<StreetLayer> layers, string? credit)
{
    public const string OpenStreetMapCredit = "© OpenStreetMap contributors";

    /// <summary>A region has more lines than any list has rows.</summary>
    private const int RowAllowance = 4;

    /// <summary>A footway that runs farther under ground is a concourse or a mall, and no place for hose.</summary>
    private const double LongestUnderpassM = 150;

    public bool IsInDegrees => layers.Any(LayerPositions.AreDegrees);

    public static StreetFile Read(string path, StreetFileOptions? options = null)
    {
        options ??= new StreetFileOptions();
        var limits = new Limits(path) { Allowance = RowAllowance };
        var tables = DataFile.Read(path, options.Encoding, WrittenShapes.HeaderScore, OsmWays.Interest, limits);
        RefuseMissingColumns(path, tables, options.Columns.Values);

        var wanted = options.Where.Count > 0 ? RowFilter.Apply(options.Where, tables, path) : tables;
        var maps = wanted.Select(WrittenShapes.Resolve).Where(table => table.Rows.Any(row => row.Shape is not null));
        var layers = maps.Select(table => StreetLayer.Read(table, path, options)).ToList();
        if (layers.TrueForAll(layer => layer.Features.Count == 0))
        {
            var passedOver = string.Concat(layers.SelectMany(layer => layer.Notes).Select(note => $" ({note})"));
            throw new UserException(
                $"{path}: there are no lines of streets, railways or water{passedOver}. Streets come as OpenStreetMap "
                    + "PBF or XML, GeoJSON, KML, a GeoPackage, a shapefile, or a table with a column of WKT"
            );
        }

        var isOpen = layers.Exists(layer => layer.IsFromOpenStreetMap && layer.Features.Count > 0);
        var credit = options.Credit ?? (isOpen ? OpenStreetMapCredit : "");
        return new StreetFile(path, layers, credit is "" ? null : credit);
    }

    /// <summary>For a file in degrees, which needs no database.</summary>
    public DrawnMap ToMap() => Assemble([.. layers.Select(layer => LayerPositions.AsWritten(layer, path))]);

    /// <summary>For a file in coordinates that the caller knows how to place, whatever it says of them.</summary>
    public DrawnMap ToMap(Func<MapPoint, GeoPoint> place) =>
        Assemble([.. layers.Select(layer => LayerPositions.Placed(layer, path, place))]);

    public async Task<DrawnMap> ToMapAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        List<LayerPositions> positions = [];
        foreach (var layer in layers)
        {
            positions.Add(await LayerPositions.ProjectAsync(layer, path, database, cancellation));
        }

        return Assemble(positions);
    }

    private static void RefuseMissingColumns(string path, IReadOnlyList<Table> tables, IEnumerable<string> named)
    {
        string[] header = [.. tables.SelectMany(table => table.Header.Cells).Distinct()];
        if (named.FirstOrDefault(name => name is not "" && Columns.Find(header, name) is null) is { } missing)
        {
            var names = Words.Some(header.Select(Words.Quote), most: 30);
            throw new UserException($"{path}: there is no column {Words.Quote(missing)} among {names}");
        }
    }

    private static IEnumerable<StreetLine> LinesOf(StreetFeature feature, List<Geometry> waters)
    {
        var traits = feature.Traits;
        var parts = feature.Parts.Select(Shapes.WithoutRepeats).Where(part => part.Length > 1).ToList();
        if (traits.Class == WayClass.Bank)
        {
            (var area, traits) = WaterAreas.Assemble(traits, parts);
            waters.AddRange(area is null ? [] : [area]);
        }

        if (traits.Traffic == Traffic.Backward)
        {
            parts.ForEach(Array.Reverse);
        }

        var isUnderpass = traits is { Class: WayClass.Path, Level: Level.Tunnel };
        return parts
            .Select(part => new StreetLine(traits, part))
            .Where(line => !isUnderpass || line.LengthM <= LongestUnderpassM);
    }

    private DrawnMap Assemble(List<LayerPositions> positions)
    {
        List<Geometry> waters = [];
        var features = positions.SelectMany(layer => layer.Features);
        var lines = features.SelectMany(feature => LinesOf(feature, waters)).ToList();
        if (lines.Count == 0)
        {
            throw new UserException($"{path}: none of its lines has any length");
        }

        // OpenStreetMap says itself which ways join, and two that merely cross or come close do not.
        List<string> notes = [.. layers.SelectMany(layer => layer.Notes)];
        if (layers.Any(layer => layer.Features.Count > 0 && !layer.IsFromOpenStreetMap))
        {
            notes.AddRange(Joinery.Join(lines));
        }

        return new DrawnMap(lines, waters)
        {
            Credit = credit,
            Notes = notes,
            Problems =
            [
                .. layers.SelectMany(layer => layer.Problems),
                .. positions.SelectMany(layer => layer.Problems),
            ],
        };
    }
}
