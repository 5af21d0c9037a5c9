using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Streets;

/// <summary>A point of a lay at which two lengths are coupled, or one of its ends.</summary>
internal sealed record Coupling(GeoPoint Place, double FromSourceM, double HeightM);

/// <summary>A lay seen from the side.</summary>
/// <param name="Couplings">From the source to the fire.</param>
/// <param name="ClimbM">From the one to the other; null unless the height of both is known.</param>
internal sealed record LayProfile(IReadOnlyList<Coupling> Couplings, double? ClimbM)
{
    /// <summary>Hose that comes in longer lengths is looked at this often all the same.</summary>
    private const double LongestStepM = 50;

    public double LengthM => Couplings[^1].FromSourceM;

    /// <param name="heightM">Null where it is not known. The ground is then taken to stay as it last was.</param>
    public static LayProfile Of(
        IReadOnlyList<GeoPoint> route,
        double lengthM,
        double hoseLengthM,
        Func<GeoPoint, double?> heightM
    )
    {
        var stepM = hoseLengthM / Math.Ceiling(hoseLengthM / LongestStepM);
        var steps = Math.Max((int)Math.Ceiling(lengthM / stepM), 1);
        double[] alongM = [.. Enumerable.Range(0, steps).Select(step => step * stepM), lengthM];
        GeoPoint[] places = [.. Routes.PointsAt(route, alongM.Select(metres => metres / Math.Max(lengthM, 1)))];
        var heightsM = Array.ConvertAll(places, place => heightM(place));

        List<Coupling> couplings = [];
        var lastKnownM = Array.Find(heightsM, height => height is not null) ?? 0;
        foreach (var (place, fromSourceM, knownM) in places.Zip(alongM, heightsM))
        {
            lastKnownM = knownM ?? lastKnownM;
            couplings.Add(new Coupling(place, fromSourceM, lastKnownM));
        }

        return new LayProfile(couplings, heightsM[^1] - heightsM[0]);
    }
}
