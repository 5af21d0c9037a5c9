using System.Security.Cryptography;
using System.Text;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>
/// Makes ids unique. A blank or repeated one is completed from the source's position, never from its line,
/// so that sorting the list or adding to it changes nothing.
/// </summary>
internal static class StableIds
{
    public static List<ListedSource> Assign(List<ListedSource> rows, List<Problem> problems)
    {
        var separate = SeparateKinds(rows, problems);
        var distinct = Merge(separate, problems);
        return Complete(distinct, problems);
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
        if (separate.Find(row => row.IdIsMadeUp) is { } first)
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
            problems.Add(new Problem(row.Line, message));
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
                problems.Add(new Problem(source.Line, remark));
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
}
