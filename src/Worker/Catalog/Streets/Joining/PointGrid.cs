using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>Finds the points within a few metres of a place, while more are being added.</summary>
internal sealed class PointGrid
{
    /// <summary>A cell is about 20 m.</summary>
    private const double CellsPerDegree = 5000;

    private readonly Dictionary<(int Column, int Row), MapPoint[]> _cells = [];

    public void Add(MapPoint point)
    {
        var cell = (CellOf(point.X), CellOf(point.Y));
        _cells[cell] = [.. _cells.GetValueOrDefault(cell, []), point];
    }

    public IEnumerable<MapPoint> Within(MapPoint place, double reachM)
    {
        var box = Segments.Around(place, reachM);
        for (var column = CellOf(box.MinX); column <= CellOf(box.MaxX); column++)
        {
            for (var row = CellOf(box.MinY); row <= CellOf(box.MaxY); row++)
            {
                foreach (var point in _cells.GetValueOrDefault((column, row), []))
                {
                    if (place.MetresTo(point) <= reachM)
                    {
                        yield return point;
                    }
                }
            }
        }
    }

    /// <summary>At a pole, a few metres are any number of degrees.</summary>
    private static int CellOf(double degrees) => (int)Math.Floor(Math.Clamp(degrees, -180, 180) * CellsPerDegree);
}
