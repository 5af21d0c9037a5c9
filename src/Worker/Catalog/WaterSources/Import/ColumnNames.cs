using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>What a column can mean. In lower case, these are the names that --column takes.</summary>
internal enum Field
{
    Id,

    /// <summary>Stands in for a missing id or kind, where it can.</summary>
    Name,

    /// <summary>The brigade or district within which an id is unique.</summary>
    Area,
    Kind,
    Lat,
    Lon,
    X,
    Y,

    /// <summary>Both coordinates in one cell.</summary>
    Position,
    Node,
    Status,
    Diameter,
    Volume,
    Elevation,
    Flow,
    Address,
}

/// <summary>
/// The usual names of columns, in several languages and in OpenStreetMap's tags, whole or cut to a shapefile's ten
/// letters. Patterns match a <see cref="Words.Key"/>, and each field's best names come first. Positions, kinds,
/// statuses and ids are also found by their values.
/// </summary>
internal static partial class ColumnNames
{
    private const string GlobalIds = "globalid|uuid|guid";
    private const string Serials = "objectid1?|fid|gid|oid|lfdnr|通し番号|連番";
    private const string Thing = "(fire)?(hydrant(en)?|hydr?|fh|h)?";
    private const string Number = "(id|no|nr|nu|num|numb|numbe|number|nummer|ref|code|tag)";
    private const string Datum =
        "(wgs|wgs84|84|4326|d|deg|degrees?|grad|dec|decimal|dms|gps|jgd20(00|11)|tokyo|(世界|日本|新|旧)測地系?"
        + "|10進数?|十進数?|度|度分秒)*";
    private const string Owner =
        "(gps|geo|point|pos|position|location|site|dd|dec|decimal|wgs84|hydrant|hyd|fh|位置|座標|(世界|日本)測地系)?";
    private const string Grid =
        "(point|pos|map|gps|grid|geo|geom|os|osgb|bng|utm|sp|stateplane"
        + "|coord|coords|coordinate|coordonnee|koord|koordinate|座標|平面直角座標)?";
    private const string GridAfter =
        "(coo?r?d?|coordi?n?a?t?e?|koord(inate)?|wert|pos|座標値?|zahyou?"
        + "|utm(3[23])?|l93|lambert(93)?|wgs84|[0-9]{4,5})?(m|ft)?";
    private const string Unit =
        "(mm|cm|in|inch|inches|m|ft|feet|m3|t|l|litres?|liters?|gal|gallons?|gpm|lpm|lps|lmin|ls|m3h|m3min)?";

    private static readonly (Field Field, Regex Name)[] Names =
    [
        .. For(
            Field.Id,
            "id",
            $"(fire)?(hydrant(en)?|hydr?|fh|source|pei|pi){Number}|(id|num|numero|no)(pei|hydrant|sdis)"
                + "|(消防水利|水利|消火栓|管理|施設)(番号|id|no|コード)",
            $"(facility|facil|fac|feature|asset|unit|unique){Number}"
                + "|facilityidentifier|identifier|identifiant|kanribangou?",
            "osmid|@id",
            "no|nr|num|number|nummer|numero|ref|reference|番号|bangou?|整理番号|識別値|識別番号|property",
            GlobalIds,
            Serials
        ),
        .. For(
            Field.Name,
            $"{Thing}name|title|label|(消防水利|水利|施設)?(名称|名)|タイトル|名前|meis[hy]ou?|bezeichnung|nom|nombre|nome"
        ),
        .. For(
            Field.Area,
            ".*(分団|消防団|分隊|brigade|wehr|loschzug).*|(所属|管轄|担当|管理)?(部|班|署|消防署|署所)名?",
            ".*(district|地区|ortsteil|bezirk|commune|insee|municip|gemeinde|comune|市区?町村|区域|行政区|自治会).*"
                + "|(area|zone|ward|town|city|village|station|sector|secteur|grid|map|ort)(name|no|id)?|町名|folder"
        ),
        .. For(
            Field.Kind,
            "kind|sourcekind|sourcetype|emergency|(消防)?(水利|施設)?の?(種別|種類)名?"
                + "|(suiri)?(s[hy]ubetsu|syubetu|s[hy]urui)|typepei|시설유형(코드|명)?",
            $"{Thing}(type?|art)|(asset|facility|feature|sub)type?|category|class"
                + "|(水利|施設)?(区分|分類)|kubun|形式|型式|bauart|objektart|nature|amenity|tipo|tipologia|类型|類型|종류|구분",
            "firehydrantpressure|watersource|firehydran"
        ),
        .. For(
            Field.Lat,
            $"{Owner}(lat|latitude?|latitudine|緯度|纬度|위도|широта|北緯|ido|breite|breitengrad|geographischebreite){Datum}y?"
                + "|ylat(itude)?|y緯度"
        ),
        .. For(
            Field.Lon,
            $"{Owner}(lon|lng|long|longitude?|longitudine|longtitude|経度|經度|经度|경도|долгота|東経|keido"
                + $"|lange|laenge|lae?ngengrad|geographischelae?nge){Datum}x?|xlong?(itude)?|x経度"
        ),
        .. For(
            Field.X,
            $"{Grid}(eastings?|east|este|rechtswert|rechts|ostwert|ost|rw){GridAfter}",
            $"{Grid}x{GridAfter}",
            "e"
        ),
        .. For(
            Field.Y,
            $"{Grid}(northings?|north|norte|hochwert|hoch|nordwert|nord|hw){GridAfter}",
            $"{Grid}y{GridAfter}",
            "n"
        ),
        .. For(
            Field.Position,
            "wkt|wktgeom|geometry|geometrie|geom|thegeom|shape|point|geopoint(2d)?"
                + "|latlo?ng?|latitudelongitude|lo?ng?lat|緯度経度|経度緯度|coordinates?|coordonnees|koordinaten|座標",
            "location1?|position|georeference|geolocation|位置"
        ),
        .. For(Field.Node, "node|nodeid|junction|junctionid|modelnode|節点|節点番号|節点id|setten|knoten|noeud"),
        .. For(
            Field.Status,
            $"{ServiceStates.YesIsIn}|{ServiceStates.YesIsOut}"
                + "|(service|operational|operating|op|oper)(status|state|stat)|使用状況|稼働状況|供用状況",
            $"{Thing}status?|lifecycle(status?|s)?|状態|状況|jou?tai|zustand|betriebszustand|etat|service|state"
                + "|condition|estado|situacao|situacion|stato|狀態|状态|상태"
        ),
        .. For(
            Field.Diameter,
            $"(firehydrant|main|pipe|配管|配水管|本管)?"
                + $"(diameter|diamete|diametre|diametro|diam|dia|口径|管径|kou?kei|dn|nennweite|durchmesser){Unit}"
                + $"|(main|pipe)size{Unit}|diampei",
            $"size{Unit}"
        ),
        .. For(
            Field.Volume,
            "(watertank|tank)?"
                + $"(volume|volumen|capacity|容量|貯水量|有効水量|you?ryou?|inhalt|fassungsvermoe?gen|capacite){Unit}"
        ),
        .. For(
            Field.Elevation,
            $"(ground)?(elevation|elev|ele|altitude|標高|地盤高|hyou?kou?|hoe?he|gelae?ndehoe?he){Unit}"
        ),
        .. For(
            Field.Flow,
            "(measured|test|tested|fire|実測)?"
                + $"(flow|flowrate|流量|放水量|ryuu?ryou?|durchfluss|leistung|debit|vazao|caudal|portata){Unit}|gpm|lpm"
        ),
        .. For(
            Field.Address,
            "(full|street|site)?(address|addr)|addrfull|所在地連結表記|住所|所在地|設置場所"
                + "|(j|z)y?uu?s[hy]o|s[hy]ozaichi|adresse|anschrift|direccion|endereco|indirizzo|adres|地址|(소재지)?(도로명)?주소",
            "場所|設置位置|standort|lage|strasse|street|streetname|addrstreet|location|locationdescription|locdesc"
        ),
    ];

    /// <summary>The columns that may hold each field, the likeliest first.</summary>
    public static ILookup<Field, int> Recognise(string[] header)
    {
        var keys = Array.ConvertAll(header, KeyOf);
        var matches =
            from known in Names
            from column in Enumerable.Range(0, keys.Length)
            where known.Name.IsMatch(keys[column])
            select (known.Field, Column: column);
        return matches.Distinct().ToLookup(match => match.Field, match => match.Column);
    }

    /// <summary>Whether it is a number that a program gave the record, and that no crew knows.</summary>
    public static bool IsRecordNumber(string name) => RecordNumber().IsMatch(KeyOf(name));

    /// <summary>Without what stands in brackets, and for a web address only its last word.</summary>
    public static string KeyOf(string name) =>
        name switch
        {
            "@id" => name,
            "#" => "no",
            "@type" or { Length: > 200 } => "",
            _ => UndecoratedKey(name),
        };

    private static string UndecoratedKey(string name)
    {
        var key = Words.Key(Decoration().Replace(Words.Narrow(name), ""));
        return key.Length > 0 ? key : Words.Key(name);
    }

    private static IEnumerable<(Field, Regex)> For(Field field, params string[] patterns) =>
        patterns.Select(pattern => (field, new Regex($"^({pattern})$", RegexOptions.ExplicitCapture)));

    [GeneratedRegex($"^({GlobalIds}|{Serials})$")]
    private static partial Regex RecordNumber();

    /// <summary>Also the type and width with which a spreadsheet shows a dBASE field, as in "X,N,19,6".</summary>
    [GeneratedRegex(
        @"^https?://.*[#/]|[(\[【].*[)\]】]|,[CNFDL](,[0-9]+){0,2}$",
        RegexOptions.Singleline | RegexOptions.IgnoreCase
    )]
    private static partial Regex Decoration();
}
