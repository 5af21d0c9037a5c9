using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// A coordinate system, by its EPSG code or by the text of a .prj file. X is always the easting or the longitude.
/// </summary>
internal sealed partial record Crs(string Name, int? Srid, string? Wkt)
{
    /// <summary>
    /// WGS 84, and the degrees of Japan, Europe, North America and Australasia that lie within two metres of it.
    /// </summary>
    private static readonly int[] LikeWgs84 = [4326, 4979, 4612, 6668, 4258, 4171, 4269, 6318, 4617, 4283, 7844, 4167];

    public static Crs Wgs84 { get; } = Epsg(4326);

    /// <summary>Whether positions can be used as they stand, with no database to transform them.</summary>
    public bool IsWgs84 => Srid is { } code ? LikeWgs84.Contains(code) : DegreesLikeWgs84().IsMatch(Wkt ?? "");

    /// <summary>Japan's datum until 2002, about 450 m from WGS 84.</summary>
    public static Crs Tokyo { get; } = Epsg(4301);

    /// <summary>In degrees, or on one of its plane zones.</summary>
    public bool IsTokyo => Srid is 4301 or (>= 30161 and <= 30179);

    public static Option<Crs> Option(string description) =>
        new("--crs")
        {
            Description = description,
            HelpName = "EPSG:CODE",
            CustomParser = result =>
            {
                var crs = Parse(result.Tokens[0].Value);
                if (crs is null)
                {
                    result.AddError($"--crs: {Words.Quote(result.Tokens[0].Value)} is not a code such as EPSG:6676");
                }

                return crs;
            },
        };

    /// <summary>"EPSG:6676", the bare code, or the URN or address by which GeoJSON names it.</summary>
    public static Crs? Parse(string text)
    {
        var match = Code().Match(Words.Narrow(text).Trim());
        if (match.Success)
        {
            return Epsg(int.Parse(match.Groups["code"].Value, CultureInfo.InvariantCulture));
        }

        return text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) ? Wgs84 : null;
    }

    public static Crs FromWkt(string text) =>
        WktName().Match(text) is { Success: true } match
            ? new Crs(match.Groups["name"].Value, null, text)
            : Unknown(text);

    /// <summary>
    /// One that a file declares in a way that cannot be used. It is refused unless --crs replaces it.
    /// </summary>
    public static Crs Unknown(string name) => new(Words.Quote(name), null, null);

    public override string ToString() => Name;

    private static Crs Epsg(int code) => new($"EPSG:{code}", code, null);

    [GeneratedRegex(@"(^|EPSG[:/ ]([0-9.]*[:/])?)(?<code>[0-9]{4,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    [GeneratedRegex(
        """^\s*(PROJCS|GEOGCS|COMPD_CS|PROJCRS|GEOGCRS|GEODCRS|COMPOUNDCRS)\s*\[\s*"(?<name>[^"]{0,200})""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WktName();

    [GeneratedRegex(
        """^GEOGCR?S\s*\[\s*"(GCS_)?(WGS.?(19)?84|JGD.?20(00|11)|ETRS.?(19)?89|RGF.?(19)?93"""
            + "|NAD.?(19)?83|North_American_1983|GDA.?(19)?94|GDA.?2020)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DegreesLikeWgs84();
}
