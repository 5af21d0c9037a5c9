using System.Globalization;
using HydrantDispatch.Samples.Geography;

namespace HydrantDispatch.Samples;

/// <summary>The town that is kept in samples/town, and its fire.</summary>
public static class SampleTown
{
    public const int Junctions = 2_550;
    public const int Seed = 2;

    /// <summary>
    /// A fire among old 75 mm mains, whose three nearest hydrants each hold alone but fail together at any hour.
    /// </summary>
    public static string IncidentJson { get; } =
        $$"""
            {
              "incidentId": "sample-fire",
              "revision": 1,
              "location": {{Location(-1060, 760)}},
              "fireType": "building",
              "trucks": [
                { "truckId": "pump-1", "location": {{Location(0, 0)}} },
                { "truckId": "pump-2", "location": {{Location(-1500, 1200)}} },
                { "truckId": "pump-3", "location": {{Location(-900, -300)}} }
              ]
            }

            """;

    private static string Location(double eastM, double northM)
    {
        var (lat, lon) = PlaneZone.ToDegrees(new Spot(eastM, northM));
        return string.Create(CultureInfo.InvariantCulture, $$"""{ "lat": {{lat}}, "lon": {{lon}} }""");
    }
}
