using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>A map cut into named areas, in the coordinates of the town's own map.</summary>
internal interface IAreas
{
    /// <summary>Null where no area holds the point.</summary>
    string? NameAt(MapPoint point);

    /// <summary>The area that somebody means by a name; null where there is none.</summary>
    string? Find(string written);

    /// <summary>Of an area that one of the other methods has named.</summary>
    Geometry OutlineOf(string name);
}
