using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>
/// The words of departments' road files, in English, Japanese, German and French, with the feature codes of the US
/// Census Bureau. The patterns are held against <see cref="Words.Fold"/>ed text.
/// </summary>
internal static partial class RoadWords
{
    /// <summary>The first that matches counts.</summary>
    private static readonly (Regex Words, WayTraits Traits)[] Kinds =
    [
        (Path(), WayTraits.Of(WayKind.Path)),
        (Motorway(), WayTraits.Of(WayKind.Motorway)),
        (Tram(), new(null, WayClass.Siding)),
        (Railway(), WayTraits.Of(WayKind.Railway)),
        (Stream(), new(null, WayClass.Stream)),
        (River(), WayTraits.Of(WayKind.Water)),
        (Shore(), new(WayKind.Water, WayClass.Shore)),
        (MainRoad(), new(WayKind.Road, WayClass.Main)),
        (Collector(), new(WayKind.Road, WayClass.Collector)),
        (Service(), new(WayKind.Road, WayClass.Service)),
        (Street(), WayTraits.Of(WayKind.Road)),
    ];

    /// <summary>Null where the words name no kind of line.</summary>
    public static WayTraits? KindOf(string value)
    {
        var words = Words.Fold(value);
        var traits = Array.Find(Kinds, kind => kind.Words.IsMatch(words)).Traits;
        var isRoadBeside = traits is { IsTravelled: false } && Road().IsMatch(words);
        return isRoadBeside ? WayTraits.Of(WayKind.Road) : traits;
    }

    /// <summary>
    /// The last word counts, as in town_rail. Water must be the only one, since files are also named after Fall River.
    /// </summary>
    public static WayTraits? KindOfLayer(string name)
    {
        var words = WordsOfLayer(name);
        var traits = words is [.., var last] && !words.Exists(Road().IsMatch) ? KindOf(last) : null;
        var isWater = traits is { Kind: WayKind.Water } or { Class: WayClass.Stream };
        return isWater && words.Count > 1 ? null : traits;
    }

    public static bool IsLayerOfSubways(string name) => WordsOfLayer(name) is [.., "subway" or "subways" or "地下鉄"];

    /// <summary>Whether a kind or a status says that there is nothing on the ground to follow or to cross.</summary>
    public static bool IsNotThere(string value) => NotThere().IsMatch(Words.Fold(value));

    public static Level LevelOf(string value)
    {
        var words = Words.Fold(value);
        if (Tunnel().IsMatch(words))
        {
            return Level.Tunnel;
        }

        return Bridge().IsMatch(words) ? Level.Bridge : Level.Ground;
    }

    public static bool IsYes(string value) => Yes().IsMatch(Words.Fold(value));

    /// <summary>FT is from-to and TF to-from. Geofabrik shortens them to F and T, beside B for both.</summary>
    public static Traffic TrafficOf(string value, bool hasB) =>
        Words.Key(value) switch
        {
            "1" when value.StartsWith('-') => Traffic.Backward,
            "tf" or "tofrom" or "reverse" or "backward" or "against" or "sensinverse" => Traffic.Backward,
            "t" when hasB => Traffic.Backward,
            "f" when hasB => Traffic.Forward,
            "ft" or "fromto" or "forward" or "with" or "sensdirect" => Traffic.Forward,
            _ => IsYes(value) ? Traffic.Forward : Traffic.BothWays,
        };

    private static List<string> WordsOfLayer(string name) =>
        [.. Words.Fold(InnerCapital().Replace(name, " ")).Split(' ').Where(word => !LayerFiller().IsMatch(word))];

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex InnerCapital();

    [GeneratedRegex(@"\b(?<!rail )(roads?|streets?)\b")]
    private static partial Regex Road();

    [GeneratedRegex(
        @"\b(paths?|trails?|foot(way|path|bridge)s?|(side)?walk(way)?s?|steps|stair(way)?s?|(cycle|bike|bridle)ways?"
            + @"|(fuss|geh|rad)wege?|treppe|sentiers?|escalier|cyclable|s17[12]0|s18[23]0)\b|歩道|歩行者|階段|石段|自転車"
    )]
    private static partial Regex Path();

    [GeneratedRegex(@"\b((motor|free|express)ways?|interstates?|\w*autobahn(en)?|autorout\w+|s1100)\b|高速|自動車専用")]
    private static partial Regex Motorway();

    [GeneratedRegex(@"\b(tram(way)?s?|streetcar|monorail|strassenbahn)\b|路面")]
    private static partial Regex Tram();

    [GeneratedRegex(@"\b(rail(way|road)?s?|narrow gauge|\w*eisenbahn(en)?|gleise?|ferree|r10[15][12])\b|鉄道|線路")]
    private static partial Regex Railway();

    [GeneratedRegex(@"\b(streams?|ditch(es)?|drains?|bach|graben|ruisseau|h3020)\b|側溝")]
    private static partial Regex Stream();

    [GeneratedRegex(
        @"\b(river(s|banks?)?|canals?|creeks?|water(s|ways?|courses?|body|bodies)?|lakes?|ponds?|reservoirs?"
            + @"|hydro(graphy)?|fluss|gewasser|kanal|rivieres?|h3010)\b|^(河川|水路|水域|運河|川|湖|池)"
    )]
    private static partial Regex River();

    [GeneratedRegex(@"\b((coast|shore)(lines?)?|ufer)\b|海岸線|水涯線")]
    private static partial Regex Shore();

    [GeneratedRegex(
        @"\b(arterials?|primary|secondary|trunk|highways?|[ab] road|(bundes|landes|staats|haupt)strasse|s1200)\b"
            + "|国道|[都道府県]道|幹線"
    )]
    private static partial Regex MainRoad();

    [GeneratedRegex(@"\b(collectors?|tertiary|ramps?|kreisstrasse|bretelle|s1630)\b")]
    private static partial Regex Collector();

    [GeneratedRegex(
        @"\b(service|alley(way)?s?|driveways?|track|parking|chemin|s1500|s1640|s17[3-8]0)\b|農道|林道|庭園路"
    )]
    private static partial Regex Service();

    [GeneratedRegex(
        @"\b(roads?|streets?|local|residential|unclassified|minor|private|pedestrian|\w*strassen?|routes?|s1400)\b"
            + "|道路|[市区町村私]道"
    )]
    private static partial Regex Street();

    [GeneratedRegex(
        @"\b(proposed|planned|future|paper|unbuilt|not built|unconstructed|unopened|under construction|vacated|retired"
            + @"|abandon(ed)?|demolished|razed|ferry|boundary|subway|geplant|im bau|en projet|en construction"
            + @"|[lp][0-9]{4})\b|^construction$|未供用|^計画|廃止|廃道|建設中|地下鉄"
    )]
    private static partial Regex NotThere();

    [GeneratedRegex(@"\b((foot)?bridge|overpass|viaduct|elev(ated)?|above grade|\w*brucke|pont)\b|橋|高架")]
    private static partial Regex Bridge();

    [GeneratedRegex(@"\b(tunnel|underpass|underground|culvert|unterfuhrung)\b|トンネル|隧道|地下|暗渠")]
    private static partial Regex Tunnel();

    [GeneratedRegex("^(y|yes|t|true|1|1 0|x|j|ja|oui|有|あり)$")]
    private static partial Regex Yes();

    [GeneratedRegex("^([0-9]*|gis|osm|free|a|tl|(cent(er|re))?lines?|cent(er|re)|areas?|polygons?|network)$")]
    private static partial Regex LayerFiller();
}
