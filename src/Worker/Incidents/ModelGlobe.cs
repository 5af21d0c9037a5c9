using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A model's own map around one fire, laid on the earth, where the planner measures along streets.</summary>
internal sealed record ModelGlobe(Func<MapPoint, GeoPoint> ToEarth, Func<GeoPoint, MapPoint> ToModel)
{
    /// <summary>
    /// In the model's units. Over such a step and for kilometres beyond, a projection is as good as even.
    /// </summary>
    private const double Step = 1000;

    /// <summary>For a model in degrees, and for any where only straight distances count.</summary>
    public static ModelGlobe AsDrawn { get; } = new(point => new(point.Y, point.X), place => new(place.Lon, place.Lat));

    /// <summary>For streets in the model's own coordinates, any place on earth will do.</summary>
    public static ModelGlobe Anywhere(MapPoint fire, ModelPlane plane)
    {
        var (eastM, northM) = Geodesy.DegreeAt(0);
        var stepM = plane.InMetres(new MapPoint(Step, Step));
        return Even(fire, new MapPoint(0, 0), new MapPoint(stepM.X / eastM, 0), new MapPoint(0, stepM.Y / northM));
    }

    public static async Task<ModelGlobe> ProjectAsync(
        MapPoint fire,
        Projection projection,
        CancellationToken cancellation
    )
    {
        MapPoint[] corners = [fire, fire with { X = fire.X + Step }, fire with { Y = fire.Y + Step }];
        return await projection.ToDegreesAsync(corners, cancellation) is [{ } origin, { } alongX, { } alongY]
            ? Even(fire, origin, alongX, alongY)
            : throw new UserException($"--crs: the fire lies outside the area of {projection.Crs}");
    }

    /// <param name="origin">The fire, in degrees.</param>
    /// <param name="alongX">One step from there along the model's X, in degrees.</param>
    private static ModelGlobe Even(MapPoint fire, MapPoint origin, MapPoint alongX, MapPoint alongY)
    {
        var (lonPerX, latPerX) = ((alongX.X - origin.X) / Step, (alongX.Y - origin.Y) / Step);
        var (lonPerY, latPerY) = ((alongY.X - origin.X) / Step, (alongY.Y - origin.Y) / Step);
        var determinant = (lonPerX * latPerY) - (lonPerY * latPerX);

        GeoPoint ToEarth(MapPoint point)
        {
            var (x, y) = (point.X - fire.X, point.Y - fire.Y);
            return new GeoPoint(origin.Y + (x * latPerX) + (y * latPerY), origin.X + (x * lonPerX) + (y * lonPerY));
        }

        MapPoint ToModel(GeoPoint place)
        {
            var (lon, lat) = (place.Lon - origin.X, place.Lat - origin.Y);
            var x = ((lon * latPerY) - (lat * lonPerY)) / determinant;
            var y = ((lat * lonPerX) - (lon * latPerX)) / determinant;
            return new MapPoint(Math.Round(fire.X + x, 3), Math.Round(fire.Y + y, 3));
        }

        return new ModelGlobe(ToEarth, ToModel);
    }
}
