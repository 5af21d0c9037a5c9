using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;

/// <summary>How much a column must say of itself before a word in it counts as a status.</summary>
internal enum Plainness
{
    /// <summary>
    /// "Good" and "closed" could be said of anything, so they need a column that is named as the status.
    /// </summary>
    Condition,

    /// <summary>"Active" and "removed" need a column that holds such words.</summary>
    Stage,

    /// <summary>"Out of service" means the same wherever it stands.</summary>
    Service,
}

internal sealed record Status(bool InService, Plainness Plainness)
{
    /// <summary>"Active, out of service" is out of service, and "in service, damaged" is not.</summary>
    public (bool IsPlain, bool IsOut, Plainness Plainness) Weight =>
        (Plainness > Plainness.Condition, !InService, Plainness);
}

/// <summary>
/// Reads whether a source can be used. A clause is understood whole or not at all: it is one known phrase, perhaps
/// negated, among words that change nothing. So 使用中止 is not 使用中, and "not tested" says nothing.
/// </summary>
internal static partial class StatusWords
{
    private static readonly (Status Status, string[] Phrases)[] Vocabulary =
    [
        Phrases(
            new Status(InService: true, Plainness.Service),
            "in service, in use, in operation, operable, operational, operative, operating, working, functional",
            "functioning, usable, useable, serviceable, in working order, in betrieb, einsatzbereit, betriebsbereit",
            "funktionsfähig, nutzbar, benutzbar, verwendbar, en service, disponible, opérationnel, opérationnelle",
            "utilisable, fonctionnel, en servicio, en uso, operativo, operativa, operante, operacional, funciona",
            "funcionando, em operação, funzionante, in servizio, in gebruik, in bedrijf, bruikbaar, sprawny",
            "使用, 使用中, 使用可, 使用可能, 利用, 利用可, 利用可能, 供用, 供用中, 供用開始, 稼働, 稼動, 稼働中, 稼動中",
            "運用, 運用中, 取水, 取水可, 取水可能, 可用, 堪用, 사용, 사용가능, 사용중, исправен, исправный, рабочий"
        ),
        Phrases(
            new Status(InService: false, Plainness.Service),
            "out of service, oos, out of order, out of use, inop, do not use, does not work, no water, abandoned",
            "abandoned in place, disused, decommissioned, außer Betrieb, stillgelegt, hors service, hors d'usage",
            "fuera de servicio, fuera de uso, fora de serviço, fora de operação, fuori servizio, fuori uso",
            "buiten gebruik, buiten dienst, 使用できない, 使用できません, 使えない, 故障中, 休止中, 断水中, 停用, 報廢, 报废, 폐전"
        ),
        Phrases(
            new Status(InService: true, Plainness.Stage),
            "active, aktiv, actif, activo, activa, ativo, attivo, actief, 現役"
        ),
        Phrases(
            new Status(InService: false, Plainness.Stage),
            "removed, retired, demolished, destroyed, abandon, proposed, planned, future, under construction, broken",
            "in repair, under repair, bagged, defekt, gesperrt, geplant, entfernt, abgebaut, supprimé, en projet",
            "averiado, retirado, quebrado, desativado, guasto, rimosso, dismesso, 故障, 休止, 停止, 廃止, 廃止済, 廃止済み",
            "撤去, 撤去済, 撤去済み, 廃栓, 修理中, 工事中, 断水, 計画中, 未設置, 設置予定, koshou, kosho, 拆除, 고장, 철거"
        ),
        Phrases(
            new Status(InService: true, Plainness.Condition),
            "in, ok, good, very good, excellent, fair, normal, available, open, existing, live, enabled, installed",
            "in ordnung, gut, bon, conforme, bueno, bom, buono, 可, 可能, 正常, 良, 良好, 異常なし, 異常無, 異常無し",
            "完好, 양호, 정상"
        ),
        Phrases(
            new Status(InService: false, Plainness.Condition),
            "out, closed, disabled, damaged, defect, defective, hs, 否, 不能, 禁止, 破損, fuka, 損壞, 损坏, 불가, 불량"
        ),
    ];

    private static readonly Dictionary<string, Status> Known = Vocabulary
        .SelectMany(entry => entry.Phrases, (entry, phrase) => (Key: Words.Key(phrase), entry.Status))
        .ToDictionary();

    /// <summary>As whole words, but for the scripts that put no space between them.</summary>
    private static readonly LargePattern OutPhrase = new(
        string.Join(
            '|',
            Vocabulary
                .Where(entry => entry.Status is { InService: false, Plainness: > Plainness.Condition })
                .SelectMany(entry => entry.Phrases.Select(Words.Fold))
                .Where(phrase => phrase != "future")
                .GroupBy(phrase => char.IsAscii(phrase[0]))
                .Select(script => script.Key ? $@"\b({string.Join('|', script)})\b" : string.Join('|', script))
        )
            + @"|\b(not (in service|working|usable)|inoper\w+|unusable|inactive|indisponible|nao funciona|no funciona)"
            + "|(使用|利用|取水)(不可|不能|中止|禁止)|사용 ?불가"
    );

    private static readonly string[] NegationsBefore = Keys(
        "not, not yet, no, no longer, non, never, in, un, nicht, nicht mehr, noch nicht, pas, não, niet, nie, не, 未, 非, 不, 미"
    );

    private static readonly string[] NegationsAfter = Keys(
        "不可, 不可能, 不能, 中止, 中止中, 停止, 停止中, 休止, 休止中, 禁止, 廃止, 終了, 前, なし, 無し, 無, 불가, 불가능, 중지"
    );

    /// <summary>Null unless at least one of the cell's clauses is understood.</summary>
    public static Status? Read(string cell) => AllIn(cell).MaxBy(status => status.Weight);

    /// <summary>What each of its clauses says, of those that are understood.</summary>
    public static IEnumerable<Status> AllIn(string cell)
    {
        if (cell.Length > Clauses.LongestCell)
        {
            return [];
        }

        if (OfClause(Words.Fold(cell)) is { } whole)
        {
            return [whole];
        }

        // A bare hyphen may stand between two clauses, but as often joins the parts of one, as in "out-of-town".
        var statuses = Clauses.Of(cell).Select(clause => OfClause(clause) ?? OutForReason(clause));
        var beforeHyphen = OfClause(Words.Fold(cell.Split('-')[0]));
        var isPlain =
            beforeHyphen is { Plainness: Plainness.Service } or { InService: true, Plainness: Plainness.Stage };
        return statuses.Append(isPlain ? beforeHyphen : null).OfType<Status>();
    }

    /// <summary>
    /// Whether a part of the text speaks of being out of service. That decides nothing, but is worth a look.
    /// </summary>
    public static bool HintsAtOutage(string text) =>
        text.Any(char.IsLetter) && OutPhrase.Regex.IsMatch(Clauses.Fold(text));

    public static bool? YesOrNo(string cell) =>
        (cell.Any(char.IsLetter) ? Words.Fold(cell) : cell) switch
        {
            "yes" or "y" or "true" or "t" or "1" or "1.0" or "-1" or "ja" or "j" or "wahr" or "oui" or "o" or "vrai" =>
                true,
            "si" or "sim" or "tak" or "はい" or "有" or "あり" or "是" or "예" or "○" or "〇" or "◯" or "✓" => true,
            "no" or "n" or "false" or "f" or "0" or "0.0" or "nein" or "falsch" or "non" or "faux" or "nao" => false,
            "nie" or "nee" or "いいえ" or "無" or "なし" or "否" or "아니오" or "×" or "✕" or "✗" => false,
            _ => null,
        };

    /// <summary>
    /// What a yes means under a heading such as "Is operable" or 是否停用. Null if it asks no such thing.
    /// </summary>
    public static bool? AskedBy(string heading)
    {
        var asked = OfClause(Question().Replace(Clauses.Fold(heading), ""));
        return asked?.Plainness > Plainness.Condition ? asked.InService : null;
    }

    private static Status? OfClause(string clause)
    {
        var key = string.Concat(Filler().Replace(clause, "").Where(char.IsLetter));
        if (Known.TryGetValue(key, out var plain))
        {
            return plain;
        }

        var afterNegation = NegationsBefore
            .Where(word => key.StartsWith(word, StringComparison.Ordinal))
            .Select(word => key[word.Length..]);
        var beforeNegation = NegationsAfter
            .Where(word => key.EndsWith(word, StringComparison.Ordinal))
            .Select(word => key[..^word.Length]);
        var negated = afterNegation.Concat(beforeNegation).Select(Known.GetValueOrDefault).OfType<Status>();
        return negated.Select(Opposite).FirstOrDefault();
    }

    /// <summary>What is not broken need not be in service, so that is only a condition.</summary>
    private static Status Opposite(Status status) =>
        status.InService ? status with { InService = false } : new Status(InService: true, Plainness.Condition);

    /// <summary>A cause or a term leaves an outage what it is, whereas "in service until 2019" is in doubt.</summary>
    private static Status? OutForReason(string clause) =>
        OfClause(Reason().Replace(clause, "")) is { InService: false } status ? status : null;

    private static (Status, string[]) Phrases(Status status, params string[] lines) =>
        (status, string.Join(", ", lines).Split(", "));

    private static string[] Keys(string phrases) => Array.ConvertAll(phrases.Split(", "), Words.Key);

    [GeneratedRegex(
        @"\b(fire|hydrant|hidrante|idrante|is|ist|est|esta|currently|now|back|fully|temp|temporarily|permanently"
            + "|since|seit|depuis|desde|derzeit|zurzeit|vorubergehend|temporairement|temporalmente)\\b"
            + "|消火栓|防火水槽|現在|一時的?に?|当面|です"
    )]
    private static partial Regex Filler();

    [GeneratedRegex(
        " (since|until|due to|because|for|pending|per|by|as of|seit|bis|wegen|depuis|pour|por|desde|hasta) .*"
            + "|^.*(のため|の為|により|につき|まで)"
    )]
    private static partial Regex Reason();

    [GeneratedRegex("^(is|ist|est) |是否| (flag|flg|yn|y n|ind)$|여부|フラグ|の?(有無|可否)")]
    private static partial Regex Question();
}
