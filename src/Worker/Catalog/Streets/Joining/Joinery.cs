using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>
/// Gives a department's lines a common point wherever they meet on the ground. Such lines are drawn to be looked at:
/// they cross without a point, stop a little short of each other, or overshoot.
/// </summary>
internal static class Joinery
{
    /// <summary>Changes the lines in place.</summary>
    /// <returns>What was done, for the report.</returns>
    public static IEnumerable<string> Join(List<StreetLine> lines)
    {
        var travelled = lines.FindAll(line => line.Traits.IsTravelled);
        lines.RemoveAll(line => line.Traits.IsTravelled);

        var gaps = LooseEnds.JoinToEachOther(travelled);
        gaps += LooseEnds.JoinToLines(travelled);
        var (joined, leftApart) = Crossings.Join(travelled);
        var parted = Overpasses.Part(travelled);
        lines.InsertRange(0, travelled);

        List<string> notes = [];
        if (gaps > 0)
        {
            notes.Add($"joined {Words.Count(gaps, "end")} to another line within {LooseEnds.ReachM} m");
        }

        if (joined > 0)
        {
            notes.Add($"joined {Words.Count(joined, "crossing")} where the lines had no common point");
        }

        if (leftApart > 0)
        {
            notes.Add($"taken for overpasses, as all others have a common point: {Words.Count(leftApart, "crossing")}");
        }

        if (parted > 0)
        {
            notes.Add($"parted bridges and tunnels from what they pass at {Words.Count(parted, "point")}");
        }

        return notes;
    }
}
