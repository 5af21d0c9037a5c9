using System.Security.Cryptography;
using System.Text;
using HydrantDispatch.Worker.Files;

namespace HydrantDispatch.Worker.WaterSources.Import;

/// <summary>
/// Makes ids unique. A blank or repeated one is completed from the source's position, never from its line,
/// so that sorting the list or adding to it changes nothing.
/// </summary>
internal static class StableIds
{
    public static List<ListedSource> Assign(IReadOnlyList<ListedSource> rows, List<Problem> problems)
    {
        var firstLines = new Dictionary<object, int>();
        var sources = new List<ListedSource>(rows.Count);
        var uses = rows.CountBy(row => row.Id).ToDictionary();
        foreach (var row in rows)
        {
            if (row.Id.Length == 0 || uses[row.Id] == 1 || firstLines.TryAdd((row.Id, row.Kind, row.Position), sources.Count))
            {
                sources.Add(row);
                continue;
            }

            // Loaded twice, one hydrant would be given to two trucks.
            var first = firstLines[(row.Id, row.Kind, row.Position)];
            sources[first] = sources[first] with { InService = sources[first].InService && row.InService };
            problems.Add(new Problem(row.Line, $"{Words.Quote(row.Id)} repeats line {sources[first].Line} at the same position, and is loaded once"));
        }

        uses = sources.CountBy(source => source.Id).ToDictionary();
        var taken = uses.Keys.ToHashSet();
        var twins = new Dictionary<string, int>();
        foreach (var (index, source) in sources.Index().Where(source => source.Item.Id.Length == 0 || uses[source.Item.Id] > 1).ToList())
        {
            var stem = $"{(source.Id.Length > 0 ? source.Id : source.Kind.Name())}-{Fingerprint(source)}";
            string id;
            do
            {
                var number = twins[stem] = twins.GetValueOrDefault(stem) + 1;
                id = number == 1 ? stem : $"{stem}-{number}";
            }
            while (!taken.Add(id));

            sources[index] = source with { Id = id, IdIsMadeUp = true };
            if (source.Id.Length > 0)
            {
                problems.Add(new Problem(source.Line, $"the id {Words.Quote(source.Id)} is repeated, so this source is {Words.Quote(id)}"));
            }
            else if (id != stem)
            {
                problems.Add(new Problem(source.Line, $"{Words.Quote(id)} has the same position as {Words.Quote(stem)}; remove one if they are the same source"));
            }
        }

        return sources;
    }

    /// <summary>The same whichever way round the axes are.</summary>
    private static string Fingerprint(ListedSource source)
    {
        var (x, y) = source.Position;
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(FormattableString.Invariant($"{Math.Min(x, y):F7} {Math.Max(x, y):F7}"))), 0, 5);
    }
}
