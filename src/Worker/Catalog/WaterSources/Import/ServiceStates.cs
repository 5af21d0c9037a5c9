using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Reads whether a source can be used.</summary>
internal static partial class ServiceStates
{
    /// <summary>Names of columns in which yes means in service.</summary>
    public const string YesIsIn =
        "(is)?(inservice|inserv|active|activeflag|operable|operational|enabled|available|usable)"
        + "|使用可否|使用可能?|利用可否|inbetrieb|einsatzbereit|disponible|dispo|enservice";

    /// <summary>Names of columns in which yes means out of service.</summary>
    public const string YesIsOut =
        "(is)?(outofservi?c?e?|oos|inactive|inoperable|disused|abandoned)|使用不[可能]|故障"
        + "|ausserbetrieb|defekt|horsservice|indisponible|disusedemergency";

    /// <summary>A source is out of service if any column says so.</summary>
    public static Func<Row, bool> Reader(Columns columns, Findings findings)
    {
        var outValues = new List<(int Column, HashSet<string> Values)>();
        foreach (var column in columns.Filled(Field.Status))
        {
            var key = ColumnNames.KeyOf(columns.Table.Header[column]);
            var yesIsIn = WhatYesMeans(key, columns.IsNamed(Field.Status));
            var values = columns.Values(column).ToLookup(value => InService(value.Key, yesIsIn));

            // In an address, "state" is Kentucky.
            if (key is not ("state" or "service") || values.Contains(true) || values.Contains(false))
            {
                findings.Used(Field.Status, column);
                findings.Unknown(column, values[null], "taken as in service");
                outValues.Add((column, [.. values[false].Select(value => value.Key)]));
            }
        }

        return row => !outValues.Any(column => column.Values.Contains(row[column.Column]));
    }

    private static bool? WhatYesMeans(string columnKey, bool namedByUser)
    {
        if (OutColumn().IsMatch(columnKey))
        {
            return false;
        }

        return namedByUser || InColumn().IsMatch(columnKey) ? true : null;
    }

    /// <param name="yesIsIn">Null where the column's name does not say what a bare yes or 1 would mean.</param>
    private static bool? InService(string value, bool? yesIsIn)
    {
        var folded = value switch
        {
            "○" or "〇" or "◯" or "✓" => "yes",
            "×" or "✕" or "✗" => "no",
            "1.0" => "1",
            "0.0" => "0",
            _ => Words.Fold(value),
        };
        // The plainest words for yes and no are understood even where the column's name does not help.
        if (folded is "yes" or "true" or "no" or "false")
        {
            yesIsIn ??= true;
        }

        return folded switch
        {
            _ when Yes().IsMatch(folded) => yesIsIn,
            _ when No().IsMatch(folded) => !yesIsIn,
            _ when Out().IsMatch(folded) => false,
            _ when In().IsMatch(folded) => true,
            _ => null,
        };
    }

    [GeneratedRegex($"^({YesIsIn})$")]
    private static partial Regex InColumn();

    [GeneratedRegex($"^({YesIsOut})$")]
    private static partial Regex OutColumn();

    [GeneratedRegex("^(yes|y|true|t|1|ja|j|wahr|oui|vrai|はい|有|あり|fire hydrant)$")]
    private static partial Regex Yes();

    [GeneratedRegex("^(no|n|false|f|0|nein|falsch|non|faux|いいえ|無|なし)$")]
    private static partial Regex No();

    [GeneratedRegex(
        @"\b(out|outofservice|oos|not|non|inactive|inop\w*|unavailable|unusable|unserviceable"
            + @"|closed|disabled|(in|under) repair|broken|defect\w*|damaged)\b"
            + @"|\b(abandon\w*|removed|retired|disused|decommissioned|demolished|proposed|planned|future)\b"
            + @"|\b(nicht|ausser|defekt|inaktiv|gesperrt|stillgelegt|geplant|hors|hs|indisponible)\b"
            + @"|不可|不能|不良|^否$|故障(?!なし|無)|休止|停止|廃止|撤去|禁止|修理中|工事中|断水|\b(fuka|kosho[uo]?)\b"
    )]
    private static partial Regex Out();

    [GeneratedRegex(
        @"^in$|\b(in ?(service|use)|active|ok|good|operable|operational|operating|working"
            + @"|available|usable|open|existing|live|normal|enabled)\b"
            + @"|\b(in (betrieb|ordnung)|aktiv|einsatzbereit|betriebsbereit|en service|disponible|actif)\b"
            + "|可|正常|良|使用中|供用|稼[働動]|(異常|故障)(なし|無)"
    )]
    private static partial Regex In();
}
