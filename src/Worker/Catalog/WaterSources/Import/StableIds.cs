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
    public static List<ListedSource> Assign(List<ListedSource> rows, List<Problem> problems) =>
        Complete(Merge(SeparateKinds(rows, problems), problems), problems);

    /// <summary>Hydrants and cisterns are often each numbered from 1. The hydrants keep the bare numbers.</summary>
    private static List<ListedSource> SeparateKinds(List<ListedSource> rows, List<Problem> problems)
    {
        var shared = rows.Where(row => row.Id.Length > 0)
            .DistinctBy(row => (row.Id, row.Kind))
            .CountBy(row => row.Id)
            .Where(id => id.Value > 1)
            .Select(id => id.Key)
            .ToHashSet();
        List<ListedSource> separate =
        [
            .. rows.Select(row =>
                row.Kind != SourceKind.Hydrant && shared.Contains(row.Id)
                    ? row with
                    {
                        Id = $"{row.Kind.Name()}-{row.Id}",
                        IdIsMadeUp = true,
                    }
                    : row
            ),
        ];
        if (separate.Find(row => row.IdIsMadeUp) is { } first)
        {
            problems.Add(
                new Problem(
                    first.Line,
                    $"sources of different kinds share {Words.Count(shared.Count, "id")}, so the kind goes before each that is not a hydrant's, as in {Words.Quote(first.Id)}"
                )
            );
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

            var first = seen[(row.Id, row.Position)];
            sources[first] = sources[first] with { InService = sources[first].InService && row.InService };
            problems.Add(
                new Problem(
                    row.Line,
                    $"{Words.Quote(row.Id)} repeats line {sources[first].Line} at the same position, and is loaded once"
                )
            );
        }

        return sources;
    }

    private static List<ListedSource> Complete(List<ListedSource> sources, List<Problem> problems)
    {
        var uses = sources.CountBy(source => source.Id).ToDictionary();
        var taken = uses.Keys.ToHashSet();
        var twins = new Dictionary<string, int>();
        foreach (
            var (index, source) in sources
                .Index()
                .Where(source => source.Item.Id.Length == 0 || uses[source.Item.Id] > 1)
                .ToList()
        )
        {
            var stem = $"{(source.Id.Length > 0 ? source.Id : source.Kind.Name())}-{Fingerprint(source)}";
            string id;
            do
            {
                var number = twins[stem] = twins.GetValueOrDefault(stem) + 1;
                id = number == 1 ? stem : $"{stem}-{number}";
            } while (!taken.Add(id));

            sources[index] = source with { Id = id, IdIsMadeUp = true };
            if (source.Id.Length > 0)
            {
                problems.Add(
                    new Problem(
                        source.Line,
                        $"the id {Words.Quote(source.Id)} is repeated, so this source is {Words.Quote(id)}"
                    )
                );
            }
            else if (id != stem)
            {
                problems.Add(
                    new Problem(
                        source.Line,
                        $"{Words.Quote(id)} has the same position as {Words.Quote(stem)}; remove one if they are the same source"
                    )
                );
            }
        }

        return sources;
    }

    /// <summary>The same whichever way round the axes are.</summary>
    private static string Fingerprint(ListedSource source)
    {
        var (x, y) = source.Position;
        return Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.ASCII.GetBytes(FormattableString.Invariant($"{Math.Min(x, y):F7} {Math.Max(x, y):F7}"))
            ),
            0,
            5
        );
    }
}
