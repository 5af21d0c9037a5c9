using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// Makes ids unique. A blank or repeated one is completed from the source's position, never from its line,
/// so that sorting the list or adding to it changes nothing.
/// </summary>
internal static partial class StableIds
{
    /// <summary>An id that more sources have is a word such as "unknown".</summary>
    private const int MostSharing = 20;

    public static List<ListedSource> Assign(List<ListedSource> rows, List<Problem> problems, List<string> notes)
    {
        var named = WithoutPlaceholders(rows, notes);
        var separate = SeparateKinds(named, problems);
        var distinct = Merge(separate, problems);
        return Complete(distinct, problems);
    }

    public static bool HasDigest(string id) => Digest().IsMatch(id);

    /// <summary>Whether a stored id is a row's own with an area, a kind or a digest added to make it unique.</summary>
    public static bool IsMadeFrom(string stored, string own)
    {
        var stem = Digest().Replace(stored, "");
        return stem == own || stem.EndsWith($"-{own}", StringComparison.Ordinal);
    }

    private static List<ListedSource> WithoutPlaceholders(List<ListedSource> rows, List<string> notes)
    {
        bool IsPlaceholder(string id, int uses) =>
            id.Length > 0
            && uses > 1
            && (IdColumn.IsZero(id) || uses > MostSharing || (uses > 2 && uses == rows.Count));

        var placeholders = rows.CountBy(row => row.Id)
            .Where(id => IsPlaceholder(id.Key, id.Value))
            .Select(id => id.Key)
            .ToHashSet();
        var named = rows.ConvertAll(row => placeholders.Contains(row.Id) ? row with { Id = "" } : row);
        var withoutId = named.Count(row => row.Id.Length == 0);
        if (withoutId > 0)
        {
            var repeated = Words.Some(placeholders.Select(Words.Quote));
            var besides = repeated.Length > 0 ? $"; what is repeated as often as {repeated} counts as none" : "";
            notes.Add($"ids made from the position for {Words.Count(withoutId, "row")} with none{besides}");
        }

        return named;
    }

    /// <summary>Hydrants and cisterns are often each numbered from 1. The hydrants keep the bare numbers.</summary>
    private static List<ListedSource> SeparateKinds(List<ListedSource> rows, List<Problem> problems)
    {
        var shared = rows.Where(row => row.Id.Length > 0)
            .DistinctBy(row => (row.Id, row.Kind))
            .CountBy(row => row.Id)
            .Where(id => id.Value > 1)
            .Select(id => id.Key)
            .ToHashSet();
        ListedSource Separated(ListedSource row)
        {
            var keepsId = row.Kind == SourceKind.Hydrant || !shared.Contains(row.Id);
            return keepsId ? row : row with { Id = $"{row.Kind.Name()}-{row.Id}", IdIsMadeUp = true };
        }

        var separate = rows.ConvertAll(Separated);
        if (separate.Where((row, index) => row.Id != rows[index].Id).FirstOrDefault() is { } first)
        {
            var message =
                $"sources of different kinds share {Words.Count(shared.Count, "id")}, "
                + $"so the kind goes before each that is not a hydrant's, as in {Words.Quote(first.Id)}";
            problems.Add(new Problem(first.Line, message));
        }

        return separate;
    }

    /// <summary>Loaded twice, one hydrant would be given to two trucks.</summary>
    private static List<ListedSource> Merge(List<ListedSource> rows, List<Problem> problems)
    {
        var seen = new Dictionary<(string, MapPoint), int>();
        var sources = new List<ListedSource>(rows.Count);
        foreach (var row in rows)
        {
            if (row.Id.Length == 0 || seen.TryAdd((row.Id, row.Position), sources.Count))
            {
                sources.Add(row);
                continue;
            }

            var index = seen[(row.Id, row.Position)];
            var first = sources[index];
            sources[index] = first with { InService = first.InService && row.InService };
            var message = $"{Words.Quote(row.Id)} repeats line {first.Line} at the same position, and is loaded once";
            problems.Add(new Problem(row.Line, message) { Cause = "repeated row" });
        }

        return sources;
    }

    private static List<ListedSource> Complete(List<ListedSource> sources, List<Problem> problems)
    {
        var uses = sources.CountBy(source => source.Id).ToDictionary();
        var taken = uses.Keys.ToHashSet();
        var twins = new Dictionary<string, int>();
        // Each stem remembers its count, so that many sources in one place do not each count up from 1.
        string TakeFreeId(string stem)
        {
            string id;
            do
            {
                var number = twins.GetValueOrDefault(stem) + 1;
                twins[stem] = number;
                id = number == 1 ? stem : $"{stem}-{number}";
            } while (!taken.Add(id));

            return id;
        }

        for (var index = 0; index < sources.Count; index++)
        {
            var source = sources[index];
            if (source.Id.Length > 0 && uses[source.Id] == 1)
            {
                continue;
            }

            var prefix = source.Id.Length > 0 ? source.Id : source.Kind.Name();
            var stem = $"{prefix}-{Fingerprint(source)}";
            var id = TakeFreeId(stem);
            sources[index] = source with { Id = id, IdIsMadeUp = true };
            if (Remark(source, stem, id) is { } remark)
            {
                var cause = source.Id.Length > 0 ? "repeated id" : "repeated position";
                problems.Add(new Problem(source.Line, remark) { Cause = cause });
            }
        }

        return sources;
    }

    /// <summary>Null for a blank id that was simply made from the position.</summary>
    private static string? Remark(ListedSource source, string stem, string id)
    {
        if (source.Id.Length > 0)
        {
            return $"the id {Words.Quote(source.Id)} is repeated, so this source is {Words.Quote(id)}";
        }

        if (id == stem)
        {
            return null;
        }

        return $"{Words.Quote(id)} has the same position as {Words.Quote(stem)}; "
            + "remove one if they are the same source";
    }

    /// <summary>The same whichever way round the axes are.</summary>
    private static string Fingerprint(ListedSource source)
    {
        var (x, y) = source.Position;
        var position = FormattableString.Invariant($"{Math.Min(x, y):F7} {Math.Max(x, y):F7}");
        var hash = SHA256.HashData(Encoding.ASCII.GetBytes(position));
        return Convert.ToHexStringLower(hash, 0, 5);
    }

    [GeneratedRegex("-[0-9a-f]{10}(-[0-9]+)?$")]
    private static partial Regex Digest();
}
