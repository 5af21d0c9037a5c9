using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Catalog.PrePlans;

/// <summary>
/// A square of a grid that covers the earth: rows of equal latitude, whose squares take their width from the middle
/// of their band of rows, about a degree tall, so that columns line up across a town. Stored rows depend on this
/// layout.
/// </summary>
/// <param name="Span">Its side in cells: 1 for a cell of 50 m, or <see cref="TileSpan"/> for a piece of work.</param>
internal readonly record struct Square(int Row, int Column, int Span)
{
    public const int TileSpan = 20;

    private const double CellM = 50;
    private const int RowsPerBand = 2220;
    private const double CellDegrees = 1.0 / RowsPerBand;

    public Envelope Bounds =>
        new(Column * Width, (Column + 1) * Width, Row * Span * CellDegrees, (Row + 1) * Span * CellDegrees);

    public GeoPoint Centre => new((Row + 0.5) * Span * CellDegrees, (Column + 0.5) * Width);

    public IEnumerable<Square> Cells
    {
        get
        {
            var (row, column, span) = (Row * Span, Column * Span, Span);
            return Enumerable
                .Range(0, span * span)
                .Select(index => new Square(row + (index / span), column + (index % span), 1));
        }
    }

    private double Width => Span * CellM / Geodesy.DegreeAt(Math.Floor((Row + 0.5) * Span * CellDegrees) + 0.5).EastM;

    public static Square At(GeoPoint point, int span)
    {
        var first = new Square((int)Math.Floor(point.Lat / (span * CellDegrees)), 0, span);
        return first with { Column = (int)Math.Floor(point.Lon / first.Width) };
    }

    public static IEnumerable<Square> TilesOver(Envelope box)
    {
        for (
            var row = At(new GeoPoint(box.MinY, 0), TileSpan).Row;
            row <= At(new GeoPoint(box.MaxY, 0), TileSpan).Row;
            row++
        )
        {
            var lat = new Square(row, 0, TileSpan).Centre.Lat;
            for (
                var tile = At(new GeoPoint(lat, box.MinX), TileSpan);
                tile.Bounds.MinX <= box.MaxX;
                tile = tile with { Column = tile.Column + 1 }
            )
            {
                yield return tile;
            }
        }
    }

    /// <summary>A box in degrees, widened by at least a distance on every side.</summary>
    public static Envelope Widen(Envelope box, double metres)
    {
        var (eastM, northM) = Geodesy.DegreeAt(Math.Max(Math.Abs(box.MinY), Math.Abs(box.MaxY)));
        var wider = box.Copy();
        wider.ExpandBy(1.01 * metres / eastM, 1.01 * metres / northM);
        return wider;
    }
}
