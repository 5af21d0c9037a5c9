using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>A feature's value for a key, or an empty text.</summary>
internal delegate string Tags(string key);

/// <summary>What OpenStreetMap's tags mean to a fire truck and its hose.</summary>
internal static class OsmWays
{
    private const double TruckWidthM = 2.5;
    private const double TruckHeightM = 3;

    /// <summary>A stream is by definition one that can be jumped, unless it is said to be this wide.</summary>
    private const double BarrierWidthM = 3;

    private static readonly string[] OtherSubjects =
    [
        "barrier",
        "building",
        "power",
        "boundary",
        "man_made",
        "route",
        "aerialway",
        "leisure",
        "amenity",
    ];

    /// <summary>The keys that say what a feature is.</summary>
    public static IReadOnlyList<string> MainKeys { get; } = ["highway", "railway", "waterway", "natural", "landuse"];

    /// <summary>With every key that is looked at.</summary>
    public static OsmInterest Interest { get; } =
        new(
            MayMatter,
            new HashSet<string>([
                .. MainKeys,
                .. "name ref oneway junction bridge tunnel location layer level indoor service emergency motorroad".Split(
                    ' '
                ),
                .. "tracktype width maxwidth maxheight embedded disused abandoned water".Split(' '),
            ])
        );

    /// <summary>Null for what is not there, is not open to the sky, or is no way at all.</summary>
    public static WayTraits? TraitsOf(Tags tags)
    {
        var level = LevelOf(tags);
        var traits = OfHighway(tags, level) ?? OfRailway(tags) ?? OfWater(tags);

        // A subway or a culvert is in nobody's way.
        var isUnderground = level == Level.Tunnel && traits is { IsTravelled: false };
        return traits is null || isUnderground ? null : WithDetails(traits, tags);
    }

    public static WayTraits WithDetails(WayTraits traits, Tags tags)
    {
        var name = tags("name") is "" && traits.IsTravelled ? tags("ref").Replace(";", " / ") : tags("name");
        return traits with
        {
            Name = name is "" ? null : name,
            Level = LevelOf(tags),
            Layer = (int)(Numbers.Parse(tags("layer")) ?? 0),
            Traffic = traits.IsTravelled ? TrafficOf(tags) : Traffic.BothWays,
        };
    }

    /// <summary>Whether its tags make it one of the other things that are mapped as lines.</summary>
    public static bool HasOtherSubject(Tags tags) => OtherSubjects.Any(key => tags(key) is not "");

    /// <summary>The tag that makes it a feature of interest, for a report on those that were passed over.</summary>
    public static string? MainTagOf(Tags tags) =>
        MainKeys.Where(key => MayMatter(key, tags(key))).Select(key => $"{key}={tags(key)}").FirstOrDefault();

    public static bool IsIndoors(Tags tags) => tags("indoor") is not ("" or "no");

    /// <summary>The key 'layer' is no guide: it only orders what crosses, and whole rivers are given -1.</summary>
    public static Level LevelOf(Tags tags)
    {
        var storey = Numbers.Parse(tags("level"));
        var isTunnel = tags("tunnel") is not ("" or "no" or "building_passage" or "passage");
        if (isTunnel || tags("location") == "underground" || storey < 0)
        {
            return Level.Tunnel;
        }

        var isBridge = tags("bridge") is not ("" or "no");
        return isBridge || (storey >= 1 && tags("highway") is not "") ? Level.Bridge : Level.Ground;
    }

    private static WayClass? ClassOfHighway(string value) =>
        value switch
        {
            "motorway" or "motorway_link" => WayClass.Motorway,
            "trunk" or "primary" or "secondary" => WayClass.Main,
            "tertiary" or "trunk_link" or "primary_link" or "secondary_link" or "tertiary_link" => WayClass.Collector,
            "residential" or "unclassified" or "living_street" or "pedestrian" or "road" or "busway" => WayClass.Street,
            "service" or "track" or "emergency_bay" => WayClass.Service,
            "footway" or "path" or "cycleway" or "bridleway" or "steps" or "platform" => WayClass.Path,
            _ => null,
        };

    private static bool MayMatter(string key, string value) =>
        (key, value) switch
        {
            (_, "") => false,
            ("highway" or "railway" or "waterway", _) => true,
            ("natural", "water" or "coastline") or ("landuse", "reservoir") => true,
            _ => false,
        };

    /// <summary>Fire trucks may use private and closed roads, so only what keeps one out bodily counts.</summary>
    private static WayTraits? OfHighway(Tags tags, Level level)
    {
        if (ClassOfHighway(tags("highway")) is not { } wayClass || IsIndoors(tags))
        {
            return null;
        }

        if (wayClass == WayClass.Motorway || tags("motorroad") == "yes")
        {
            return WayTraits.Of(WayKind.Motorway);
        }

        var isFireLane = tags("emergency") is "yes" or "designated" || tags("service") == "emergency_access";
        var isForWalking = wayClass == WayClass.Path || (tags("highway") == "pedestrian" && level != Level.Ground);
        var isTooTight =
            Metres(tags("width")) < TruckWidthM
            || Metres(tags("maxwidth")) < TruckWidthM
            || Metres(tags("maxheight")) < TruckHeightM;
        var isTooSoft = tags("tracktype") is "grade4" or "grade5";
        var bearsTruck = (isFireLane && tags("highway") != "steps") || !(isForWalking || isTooTight || isTooSoft);
        return new WayTraits(bearsTruck ? WayKind.Road : WayKind.Path, wayClass);
    }

    private static WayTraits? OfRailway(Tags tags)
    {
        if (tags("disused") == "yes" || tags("abandoned") == "yes")
        {
            return null;
        }

        var isInStreet = tags("embedded") == "yes";
        return tags("railway") switch
        {
            "tram" or "monorail" => new(null, WayClass.Siding),
            "rail" or "light_rail" or "subway" or "narrow_gauge" or "funicular" or "preserved" => new(
                isInStreet ? null : WayKind.Railway,
                isInStreet || tags("service") is not "" ? WayClass.Siding : WayClass.Railway
            ),
            _ => null,
        };
    }

    private static WayTraits? OfWater(Tags tags)
    {
        var isArea =
            tags("natural") == "water" || tags("landuse") == "reservoir" || tags("waterway") is "riverbank" or "dock";
        if (isArea)
        {
            var isNarrow = tags("water") is "stream" or "ditch" or "drain";
            return new(isNarrow ? null : WayKind.Water, WayClass.Bank);
        }

        return tags("waterway") switch
        {
            "river" or "canal" or "tidal_channel" => WayTraits.Of(WayKind.Water),
            "stream" or "ditch" or "drain" when Metres(tags("width")) >= BarrierWidthM => WayTraits.Of(WayKind.Water),
            "stream" or "ditch" or "drain" => new(null, WayClass.Stream),
            _ => tags("natural") == "coastline" ? new(WayKind.Water, WayClass.Shore) : null,
        };
    }

    private static Traffic TrafficOf(Tags tags) =>
        tags("oneway") switch
        {
            "yes" or "true" or "1" => Traffic.Forward,
            "-1" or "reverse" => Traffic.Backward,
            "" when tags("highway") == "motorway" || tags("junction") is "roundabout" or "circular" => Traffic.Forward,
            _ => Traffic.BothWays,
        };

    /// <summary>Null unless it is a number of metres.</summary>
    private static double? Metres(string value) => value is "" ? null : Numbers.Parse(value.TrimEnd('m', ' '));
}
