using System.Globalization;
using System.Xml.Linq;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Worker.Incidents.Cap;

/// <summary>
/// Where an alert puts its fire. An area often says whom to warn instead, so only a small one is believed.
/// </summary>
/// <param name="Centre">The best guess, even where there is a fault.</param>
/// <param name="Fault">Why no plan can be made for it, if none can.</param>
internal sealed record CapArea(GeoPoint? Centre, string? Fault)
{
    /// <summary>Beyond this, the hydrants nearest the centre may be nowhere near the fire.</summary>
    private const double WidestRadiusM = 500;

    public static CapArea Of(IEnumerable<XElement> areas)
    {
        var written = areas.SelectMany(area => area.All("circle").Concat(area.All("polygon"))).ToList();
        written.RemoveAll(shape => string.IsNullOrWhiteSpace(shape.Value));
        var smallestFirst = written.Select(Read).OfType<Extent>().OrderBy(extent => extent.RadiusM).ToList();
        if (smallestFirst.Count == 0)
        {
            var fault =
                written.Count == 0
                    ? "has no circle or polygon, so the fire has no place"
                    : "cannot be read: a circle is 'lat,lon km', and a polygon is 'lat,lon lat,lon ...'";
            return new CapArea(null, fault);
        }

        var (centre, radiusM) = smallestFirst[0];
        if (centre == new GeoPoint(0, 0))
        {
            return new CapArea(null, "is at 0,0, which stands for a place that is not known");
        }

        if (radiusM > WidestRadiusM)
        {
            var width = FormattableString.Invariant(
                $"{radiusM / 1000:0.0#} km, and the limit is {WidestRadiusM / 1000}"
            );
            return new CapArea(centre, $"is too wide to be a fire: its radius is {width} km");
        }

        var small = smallestFirst.TakeWhile(extent => extent.RadiusM <= WidestRadiusM);
        var areApart = small.Any(other => other.Centre.MetresTo(centre) > WidestRadiusM);
        return new CapArea(centre, areApart ? "names places that lie apart; send each fire by itself" : null);
    }

    private static Extent? Read(XElement shape)
    {
        // Some senders put a space after each comma.
        var numbers = Numbers(shape.Value);
        var isCircle = shape.Name.LocalName == "circle";
        var radiusKm = isCircle && numbers.Count == 3 ? numbers[2] : 0;
        var pairs = numbers.Take(isCircle ? 2 : numbers.Count).Chunk(2).ToList();

        var isWhole = isCircle ? numbers.Count is 2 or 3 : numbers.Count >= 2 && numbers.Count % 2 == 0;
        if (
            !isWhole
            || !(radiusKm >= 0)
            || !pairs.TrueForAll(pair => Math.Abs(pair[0]) <= 90 && Math.Abs(pair[1]) <= 180)
        )
        {
            return null;
        }

        var corners = pairs.ConvertAll(pair => new GeoPoint(pair[0], pair[1]));
        var centre = new GeoPoint(Middle(corners, corner => corner.Lat), Middle(corners, corner => corner.Lon));
        return new Extent(centre, (radiusKm * 1000) + corners.Max(centre.MetresTo));
    }

    /// <summary>What is not a number is NaN, which fails every check.</summary>
    private static List<double> Numbers(string text) =>
        [
            .. text.Split([',', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
                ),
        ];

    private static double Middle(List<GeoPoint> corners, Func<GeoPoint, double> axis) =>
        (corners.Min(axis) + corners.Max(axis)) / 2;

    private sealed record Extent(GeoPoint Centre, double RadiusM);
}
