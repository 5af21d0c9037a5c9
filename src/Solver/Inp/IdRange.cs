namespace HydrantDispatch.Solver.Inp;

/// <summary>EPANET 1 let a line name the first and last of many ids: in numerical order if both are numbers.</summary>
internal static class IdRange
{
    public static bool Holds(string first, string last, string id) =>
        long.TryParse(first, out var low) && long.TryParse(last, out var high)
            ? long.TryParse(id, out var number) && number >= low && number <= high
            : string.CompareOrdinal(first, id) <= 0 && string.CompareOrdinal(id, last) <= 0;
}
