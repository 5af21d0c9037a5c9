using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>Finds whether each source of a table can be used. It cannot if any column says so.</summary>
internal sealed partial class ServiceStates(Columns columns, Findings findings)
{
    /// <summary>Names of columns in which yes means in service.</summary>
    public const string YesIsIn =
        "(is)?(inservice|inserv|active|activeflag|operable|operational|enabled|available|usable)"
        + "|使用可否|使用可能?|利用可否|inbetrieb|einsatzbereit|disponible|dispo|enservice";

    /// <summary>Names of columns in which yes means out of service.</summary>
    public const string YesIsOut =
        "(is)?(outofservi?c?e?|oos|inactive|inoperable|disused|abandoned)|使用不[可能]|故障"
        + "|ausserbetrieb|defekt|horsservice|indisponible";

    private const string HowToMap = "--map 'VALUE=out-of-service' or 'VALUE=in-service' settles one";

    private IReadOnlyList<Row> Rows => columns.Table.Rows;

    /// <param name="texts">The columns that might say so, whatever else they are used for.</param>
    public Func<Row, bool> Reader(IEnumerable<int> texts, IEnumerable<ValueMap> map)
    {
        var headed = columns.Filled(Field.Status).ToList();
        var others = texts.Except(headed).ToList();
        var searched = columns.IsNamed(Field.Status) ? [] : others;
        var byHeading = headed.Select(Headed);
        var byValues = searched.Where(column => !IsOfSomethingElse(column)).Select(Unheaded);
        var found = byHeading.Concat(byValues).OfType<StatusColumn>().ToDictionary(column => column.Column);
        var mapped = ValueMap.Find(map.Where(entry => entry.InService is not null), columns, Field.Status);
        foreach (var (column, value, entry) in mapped)
        {
            found.TryAdd(column, new StatusColumn(column, HoldsStatuses: false, []));
            found[column].InService[value] = entry.InService == true;
        }

        bool IsInService(Row row) =>
            found.Values.All(column => column.InService.GetValueOrDefault(row[column.Column], true));

        Report(found, others, [.. Rows.Where(IsInService)]);
        return IsInService;
    }

    private void Report(Dictionary<int, StatusColumn> found, List<int> others, List<Row> inService)
    {
        foreach (var (column, holdsStatuses, meanings) in found.Values)
        {
            var understood = Rows.Where(row => meanings.ContainsKey(row[column]));
            var states = understood.GroupBy(row => meanings[row[column]] ? "in service" : "out of service");
            findings.Read(Field.Status, column, states);
            var unknown = inService.Where(row =>
                holdsStatuses && row[column].Length > 0 && !meanings.ContainsKey(row[column])
            );
            findings.Values(column, unknown, "unknown values in", "taken as in service", HowToMap);
        }

        foreach (var column in others.Where(column => found.GetValueOrDefault(column) is not { HoldsStatuses: true }))
        {
            // A date under "Removed on" says as much as the word in a remark.
            var isOfOutages = StatusWords.HintsAtOutage(columns.Table.Header[column]);
            bool IsDoubtful(string cell) =>
                found.GetValueOrDefault(column)?.InService.ContainsKey(cell) != true
                && (isOfOutages ? StatusWords.YesOrNo(cell) != false : StatusWords.HintsAtOutage(cell));

            var doubtful = Columns.RowsWhere(inService, column, IsDoubtful);
            findings.Values(column, doubtful, "an outage may be meant in", "but taken as in service", HowToMap);
        }

        if (found.Count == 0)
        {
            findings.Lacks(Field.Status, "every source is taken as in service");
        }
    }

    private StatusColumn? Headed(int column)
    {
        var key = ColumnNames.KeyOf(columns.Table.Header[column]);
        var isYesIn = columns.IsNamed(Field.Status) || InColumn().IsMatch(key) ? true : default(bool?);
        var yesMeans = OutColumn().IsMatch(key) ? false : StatusWords.AskedBy(columns.Table.Header[column]) ?? isYesIn;
        bool? InService(string value)
        {
            // The plainest words for yes and no are understood even where the heading does not help.
            var isPlain =
                Words.Fold(value) is "yes" or "true" or "no" or "false" || value is "○" or "〇" or "◯" or "×" or "✕";
            var answer = StatusWords.YesOrNo(value);
            return answer is not null && (yesMeans is not null || isPlain)
                ? answer == (yesMeans ?? true)
                : StatusWords.Read(value)?.InService;
        }

        // In an address, "state" is Kentucky.
        var meanings = Meanings(columns.Counts(column).Keys, InService);
        var isConstant = columns.Counts(column).Count == 1;
        var mayBeOfPlaces = key is "state" or "service" || (key is "estado" or "stato" && isConstant);
        return mayBeOfPlaces && meanings.Count == 0 ? null : new StatusColumn(column, HoldsStatuses: true, meanings);
    }

    private StatusColumn? Unheaded(int column)
    {
        var isQuestion = StatusWords.AskedBy(columns.Table.Header[column]) is not null;
        if (isQuestion && Headed(column) is { InService.Count: > 0 } answers)
        {
            return answers;
        }

        return OfStatuses(column) ?? OfRemarks(column);
    }

    /// <summary>
    /// "Planned" alone may be said of a repair. Beside "active", or under "asset status", it is a status.
    /// </summary>
    private StatusColumn? OfStatuses(int column)
    {
        if (columns.FewCounts(column) is not { } counts)
        {
            return null;
        }

        var statuses = counts.Keys.ToDictionary(value => value, StatusWords.Read);
        var understood = statuses.Values.OfType<Status>().ToList();
        var rowsUnderstood = counts.Where(value => statuses[value.Key] is not null).Sum(value => value.Value);
        var areStatuses =
            rowsUnderstood * 2 >= counts.Values.Sum()
            && understood.Exists(status => status.InService || status.Plainness == Plainness.Service);
        var isLikely = areStatuses || LooseHeading().IsMatch(FoldedHeading(column));
        bool? InService(string value) =>
            statuses[value] is { InService: false, Plainness: Plainness.Condition } ? null : statuses[value]?.InService;

        return isLikely && understood.Exists(status => status.Plainness > Plainness.Condition)
            ? new StatusColumn(column, HoldsStatuses: true, Meanings(counts.Keys, InService))
            : null;
    }

    /// <summary>
    /// A name or a remark counts where a whole clause says "out of service", and none says otherwise.
    /// </summary>
    private StatusColumn? OfRemarks(int column)
    {
        static bool SaysOut(string remark)
        {
            var statuses = StatusWords.HintsAtOutage(remark) ? StatusWords.AllIn(remark).ToList() : [];
            return statuses.Contains(new Status(InService: false, Plainness.Service))
                && !statuses.Exists(status => status.InService);
        }

        var remarks = Columns.RowsWhere(Rows, column, SaysOut).Select(row => row[column]).Distinct();
        var meanings = remarks.ToDictionary(remark => remark, _ => false);
        return meanings.Count > 0 ? new StatusColumn(column, HoldsStatuses: false, meanings) : null;
    }

    private static Dictionary<string, bool> Meanings(IEnumerable<string> values, Func<string, bool?> read) =>
        values
            .Select(value => (Value: value, InService: read(value)))
            .Where(value => value.InService is not null)
            .ToDictionary(value => value.Value, value => value.InService!.Value);

    private bool IsOfSomethingElse(int column) => OtherSubject().IsMatch(FoldedHeading(column));

    private string FoldedHeading(int column) => Clauses.Fold(columns.Table.Header[column]);

    [GeneratedRegex($"^({YesIsIn})$")]
    private static partial Regex InColumn();

    [GeneratedRegex($"^({YesIsOut})$")]
    private static partial Regex OutColumn();

    [GeneratedRegex(@"stat(us?|e|o)?\b|cond|life ?cycle|estado|situa|etat|zustand|dispo|状[態況态]|狀[態況]|상태")]
    private static partial Regex LooseHeading();

    /// <summary>Headings of the state of a part, of some work, or of the past.</summary>
    [GeneratedRegex(
        @"\b(valve|cap|lid|cover|sign|marker|flag(?!$)|paint|chain|lock|meter|sensor|gps|photo|account|insp|test|survey"
            + @"|work order|maint|prev|prior|old|history)(s|ed|ing|ection|enance|ious)?\b|蓋|標識|看板|履歴|前回"
    )]
    private static partial Regex OtherSubject();

    /// <param name="HoldsStatuses">A value that says nothing is worth a report.</param>
    private sealed record StatusColumn(int Column, bool HoldsStatuses, Dictionary<string, bool> InService);
}
