using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;

internal enum Sureness
{
    /// <summary>"Underground" is how a hydrant is built, and a cistern too.</summary>
    Build,

    /// <summary>"Lake" and "well" could also be a street's suffix, a make or a place.</summary>
    Perhaps,
    Sure,
}

/// <summary>What a text says that a thing is.</summary>
/// <param name="Kind">Null for what is no water source, such as a washout or a fire station.</param>
/// <param name="IsWhole">Every word of the text is known.</param>
internal sealed record Thing(SourceKind? Kind, Sureness Sureness, bool IsWhole = true);

/// <summary>
/// Reads what kind of thing a text names. All its terms count, in any order, but not those that only say where the
/// thing is: "hydrant near the pond" and 防火水槽前の消火栓 are hydrants.
/// Terms that contradict each other give nothing.
/// </summary>
internal static partial class KindWords
{
    private static readonly Thing Hydrant = new(SourceKind.Hydrant, Sureness.Sure);
    private static readonly Thing Unpressurised = new(SourceKind.OpenWater, Sureness.Sure);

    /// <summary>Patterns on folded text. Of two that start at the same place, the earlier wins.</summary>
    private static readonly Term[] Vocabulary =
    [
        new(
            Role.Fitting,
            new Thing(null, Sureness.Sure),
            @"\b(wash ?outs?|blow ?offs?|flushing|yard(?= hydrant)|air (release )?valves?)( hydrants?)?\b",
            @"\bhydrant (wash ?out|valve|lateral|meter)s?\b|hydrantenschieber|排泥[弁栓]|空気弁|仕切弁|制水[弁閥]"
        ),
        new(Role.Source, new Thing(SourceKind.Hydrant, Sureness.Perhaps), @"\b(dry|wet) ?barrel\b"),
        new(
            Role.Source,
            Unpressurised,
            @"\b(dry ?hydrants?|suction|draft(ing)?|open ?water|fire (water )?ponds?|aspiration)\b",
            @"\b(non|un|not) ?pressuri[sz]ed\b|\b(reserves?|points? d eau) naturel(le)?s?\b",
            "saug(stellen?|anschluss|rohr|hydrant)|ansaugstellen?|loe?sch(wasser)?teiche?|offenes gewae?sser",
            "自然水利|s[hy]?izen ?suiri|天然水源|자연수리"
        ),
        new(
            Role.Source,
            Hydrant,
            @"hydrant(s|en|y)?|\b(fire ?plugs?|poteaux?|bouches?|bornes? (d )?(incendie|fontaine))\b",
            @"\b(h?idrant(es?|i)?|brandkra(an|nen)|brandpost(er)?|brandhaner?|tuzcsap|paloposti)\b|гидранты?",
            "消[火化防]栓|しょうかせん|ショウカセン|s[hy]o[uoh]? ?ka ?sen|소화전"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.Cistern, Sureness.Sure),
            @"[cz]istern(s|en?|as?)?|\b(water|fire|storage) ?tanks?\b|behae?lter|wassertanks?|citernes?",
            @"\breserves? (d )?(incendie|artificielles?|eau)\b",
            @"貯?(水槽|水そう|水ソウ)|すいそう|スイソウ|(bo[uo]?ka ?)?sui ?so[uoh]?\b|c[hy]osui|蓄水池|消防水池|저수조"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.Well, Sureness.Sure),
            @"\b(fire|water) ?wells?\b|groundwater|loe?sch(wasser)? ?brunnen",
            "(防火|消防|消火|打込|打ち込み)用?井戸?|bo[uo]?ka ?ido"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.Cistern, Sureness.Perhaps),
            @"\b(tanks?|reserves?|baches?|ci|tanques?|depositos?|aljibes?|vasca|vasche|serbatoio)\b|タンク|^防水?$"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.Well, Sureness.Perhaps),
            @"\b(wells?|boreholes?|puits|forage|pozos?|pozzo|ido)\b|brunnen|井戸|深水井|^いど$"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.OpenWater, Sureness.Perhaps),
            @"\b(pond|lake|river|stream|creek|canal|sea|reservoir|pool)s?\b",
            @"\b(see|fluss|bach)\b|teiche?|gewae?sser|schwimmbad",
            @"\b(etang|riviere|lac|mare|piscine|pena|pa|piscina|balsa|lago|puu?ru|kasen|kawa|(tame)?ike|umi)\b",
            "プール|河川|水路|游泳池|(用水|(ため|溜め?)?[川池沼湖海濠堀]水?)(?=[ 0-9]|一覧|$)"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.Hydrant, Sureness.Perhaps),
            @"\b(pillar|wall|pipe|main|barrel|fh|h|pi|bi|uf|of|ufh|ofh|columna|coluna|(sopra|sotto)suolo)\b",
            "(unter|ue?ber|ober)flur|[単双]口|^消$"
        ),
        new(
            Role.Source,
            new Thing(SourceKind.Hydrant, Sureness.Build),
            @"\b(underground|(above|below) ?ground|standard)\b|地[上下]|지[상하]식?"
        ),
        new(Role.Dryness, Unpressurised, @"\bdry\b"),
        new(
            Role.Fitting,
            new Thing(null, Sureness.Perhaps),
            @"\b(valve|node|junction|meter|manhole|fitting|vanne|ventouse|valvula)s?\b|schieber|バルブ"
        ),
        new(
            Role.Neighbour,
            new Thing(null, Sureness.Perhaps),
            @"\b(stations?|fire ?halls?|aed|defibrillators?|sirens?|sirenen?|extinguishers?|hose ?box(es)?|casernes?)\b",
            "geratehaus|feuerwehrhaus|feuerwache|詰め?所|屯所|器具庫|機庫|車庫|消防署|消火器|ホース(格納)?箱|格納箱|避難場?所",
            "비상소화장치"
        ),
    ];

    private static readonly LargePattern Terms = new(
        string.Join('|', Vocabulary.Select((term, index) => $"(?<{index + 1}>{string.Join('|', term.Patterns)})"))
    );

    private enum Role
    {
        Source,

        /// <summary>Makes a hydrant a dry one. Alone, it is as likely to be said of the barrel.</summary>
        Dryness,

        /// <summary>A part of the mains that gives no water for a fire.</summary>
        Fitting,

        /// <summary>Shares a map with water sources, and may lend one its name.</summary>
        Neighbour,
    }

    /// <summary>Null where the text names nothing that is known, or several things.</summary>
    public static Thing? Read(string text)
    {
        if (text.Length > Clauses.LongestCell || !text.Any(char.IsLetter))
        {
            return null;
        }

        var terms = new List<Term>();
        var rests = new List<string>();
        foreach (var clause in Clauses.Of(text))
        {
            var subject = Whereabouts().Replace(clause, "");
            rests.Add(Terms.Regex.Replace(subject, match => Take(match, subject, terms)));
        }

        if (terms.Count == 0)
        {
            return null;
        }

        var isWhole = rests.TrueForAll(rest => !Qualifier().Replace(rest, " ").Any(char.IsLetter));
        return Together(terms, isWhole) is { } thing ? thing with { IsWhole = isWhole } : null;
    }

    /// <summary>
    /// A sheet called "Wells" holds wells, although a source of that name may only stand in Wells Street.
    /// </summary>
    public static Thing? OfHeading(string? name)
    {
        var thing = Read(FileEnding().Replace(name ?? "", ""));
        return
            thing
                is { Sureness: Sureness.Sure }
                    or { Sureness: Sureness.Perhaps, IsWhole: true, Kind: not SourceKind.Hydrant }
            ? thing
            : null;
    }

    /// <summary>Keeps the term and blanks its words, unless it is denied or is part of a place's name.</summary>
    private static string Take(Match match, string clause, List<Term> terms)
    {
        var isDenied = Denial().IsMatch(clause.AsSpan(0, match.Index));
        if (isDenied || PlaceEnding().IsMatch(clause.AsSpan(match.Index + match.Length)))
        {
            return match.Value;
        }

        terms.Add(Vocabulary.Where((_, index) => match.Groups[index + 1].Success).First());
        return " ";
    }

    private static Thing? Together(List<Term> terms, bool isWhole)
    {
        var sources = terms.Where(term => term.Role == Role.Source).Select(term => term.Thing).ToList();
        var fitting = terms.Where(term => term.Role == Role.Fitting).MaxBy(term => term.Thing.Sureness)?.Thing;
        if (fitting is not null)
        {
            return sources.Exists(source => source.Sureness == Sureness.Sure) ? null : fitting;
        }

        if (!sources.Contains(Hydrant))
        {
            var likeliest = sources.MaxBy(source => (source.Sureness, source.Kind != SourceKind.Hydrant));
            var neighbour = terms.Find(term => term.Role == Role.Neighbour)?.Thing;
            return likeliest?.Kind is null or SourceKind.Hydrant ? neighbour ?? likeliest : likeliest;
        }

        if (terms.Exists(term => term.Thing == Unpressurised))
        {
            return Unpressurised;
        }

        // "Hydrant, pond" may be either, but "Hydrant 3, Mill Pond" is a hydrant.
        var rivals = sources.Where(source => source.Kind != SourceKind.Hydrant);
        return rivals.Any(rival => isWhole || rival.Sureness == Sureness.Sure) ? null : Hydrant;
    }

    [GeneratedRegex(
        @"\b(with|near|at|by|behind|opposite|beside|next to|in front of|outside|across from|bei|beim|am|an der|vor"
            + @"|hinter|neben|mit|pres|devant|derriere|avec|junto|frente|proximo|ao lado|vicino) .*"
    )]
    private static partial Regex Whereabouts();

    [GeneratedRegex(@"\b(no|not|not a|non|former|ex|without|keine?|ohne|ehem\w*|pas de|sans|sin|sem) $|[非旧元]$")]
    private static partial Regex Denial();

    [GeneratedRegex(
        @"^ (street|st|road|rd|avenue|ave|lane|ln|drive|dr|way|court|ct|hill|zone)\b|^ ?(strasse|str\b|weg|gasse|platz)"
            + "|^(の?(前|横|脇|裏|隣|そば|付近|近く|[東西南北]側)|通|町|跡|標識|なし|無し|ホース|格納箱)|^ ?(앞|옆|인근)"
    )]
    private static partial Regex PlaceEnding();

    /// <summary>Words that leave the kind as it is.</summary>
    [GeneratedRegex(
        @"\b(fire|water|public|private|municipal|city|rural|existing|pressuri[sz]ed|wet|type|point|site|source|way|gate"
            + "|swimming|farm|list|map|no|nr|dn|mm|m3|gal|gallons?|de|du|eau|incendie|incendios?|privee?"
            + @"|[a-z]|[0-9]+[a-z]{0,2}3?)\b|loe?sch(wasser)?"
            + "|[公私]設|耐震性?|[有無]蓋|飲料水兼用|防火|消防|一覧|[式型第号用級]|トン|[0-9]+(mm|t|m3)"
    )]
    private static partial Regex Qualifier();

    [GeneratedRegex(@"\.[A-Za-z]{3,7}$")]
    private static partial Regex FileEnding();

    private sealed record Term(Role Role, Thing Thing, params string[] Patterns);
}
