using System.Runtime.InteropServices;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Solver.Streets;

/// <summary>
/// Finds the segments around a place or a line, by squares of a thousandth of a degree. It may give some that are
/// farther off, and some twice. Once filled, it is safe to share between threads.
/// </summary>
internal sealed class SegmentGrid<T>
{
    private const double SquaresPerDegree = 1000;

    private readonly Dictionary<(int Row, int Column), List<T>> _squares = [];

    public void Add(GeoPoint from, GeoPoint to, T segment)
    {
        foreach (var square in SquaresAlong(from, to))
        {
            ref var segments = ref CollectionsMarshal.GetValueRefOrAddDefault(_squares, square, out _);
            segments ??= [];
            segments.Add(segment);
        }
    }

    public IEnumerable<T> Around(GeoPoint place, double radiusM)
    {
        var (eastM, northM) = Geodesy.DegreeAt(place.Lat);

        // At a pole, a metre is any number of degrees east.
        var (lat, lon) = (radiusM / northM, Math.Min(radiusM / eastM, 1));
        return Within(SquaresOver(place.Lat - lat, place.Lat + lat, place.Lon - lon, place.Lon + lon));
    }

    public IEnumerable<T> Along(GeoPoint from, GeoPoint to) => Within(SquaresAlong(from, to));

    /// <summary>Row by row, the squares that a segment passes through.</summary>
    private static IEnumerable<(int, int)> SquaresAlong(GeoPoint from, GeoPoint to)
    {
        var (south, north) = from.Lat <= to.Lat ? (from, to) : (to, from);
        double LonAt(double lat) => double.Lerp(south.Lon, north.Lon, (lat - south.Lat) / (north.Lat - south.Lat));

        var lastRow = IndexOf(north.Lat);
        var entry = south.Lon;
        for (var row = IndexOf(south.Lat); row <= lastRow; row++)
        {
            var exit = row == lastRow ? north.Lon : LonAt((row + 1) / SquaresPerDegree);
            for (var column = IndexOf(Math.Min(entry, exit)); column <= IndexOf(Math.Max(entry, exit)); column++)
            {
                yield return (row, column);
            }

            entry = exit;
        }
    }

    private static IEnumerable<(int, int)> SquaresOver(double south, double north, double west, double east)
    {
        for (var row = IndexOf(south); row <= IndexOf(north); row++)
        {
            for (var column = IndexOf(west); column <= IndexOf(east); column++)
            {
                yield return (row, column);
            }
        }
    }

    private static int IndexOf(double degrees) => (int)Math.Floor(degrees * SquaresPerDegree);

    private IEnumerable<T> Within(IEnumerable<(int, int)> squares)
    {
        foreach (var square in squares)
        {
            if (_squares.TryGetValue(square, out var segments))
            {
                foreach (var segment in segments)
                {
                    yield return segment;
                }
            }
        }
    }
}
