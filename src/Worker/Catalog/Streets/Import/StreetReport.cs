using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>What an import of streets found and did. What needs the database is null where there is none.</summary>
internal sealed record StreetReport(string Path, string Name, DrawnMap Map)
{
    /// <summary>A real town has most of its streets in one piece, and odd ends at the edge of the map.</summary>
    private const double LeastSoundShare = 0.7;

    public StreetSummary Summary { get; } = StreetSummary.Of(Map);

    public bool IsStored { get; init; }

    public Succession? Succession { get; init; }

    public SourceReach? Reach { get; init; }

    /// <summary>Why a dry run would be refused as a real one.</summary>
    public string? Objection { get; init; }

    public void Print()
    {
        var lengths = Summary.LengthsM.Select(length => $"{length.Value / 1000:N1} km of {NameOf(length.Key)}");
        var found = string.Join(", ", lengths.DefaultIfEmpty("only lines that are drawn"));
        Output.Line($"{(IsStored ? "Stored" : "Would store")} {Words.Quote(Name)}: {found}.");
        foreach (var line in Map.Notes.Concat(Findings()))
        {
            Output.Line($"  {line}");
        }

        Problem.Warn(Path, Problems());
    }

    public void PrintJson()
    {
        var middle = Map.Middle();
        Output.Json(
            new
            {
                Name,
                Stored = IsStored,
                LengthsKm = Enum.GetValues<WayKind>().ToDictionary(NameOf, Kilometres),
                Summary.NamedStreets,
                Summary.Pieces,
                LargestPieceShare = Math.Round(Summary.LargestShare, 3),
                Middle = new { Lat = middle.Y, Lon = middle.X },
                Map.Credit,
                Replaced = Succession?.Replaced.Select(old => old.Name),
                Kept = Succession?.Kept.Select(old => old.Name),
                FarSources = Reach?.Far,
                Map.Notes,
                Problems = Problem.Gathered(Problems()),
            }
        );
    }

    private static string NameOf(WayKind kind) => kind.ToString().ToLowerInvariant();

    private static string NamesOf(List<StoredMap> maps) => Words.Some(maps.Select(map => Words.Quote(map.Name)));

    private double Kilometres(WayKind kind) => Math.Round(Summary.LengthsM.GetValueOrDefault(kind) / 1000, 3);

    private IEnumerable<string> Findings()
    {
        yield return $"it lies around {Map.Middle().DescribeWithMap()}";
        if (Summary.Pieces > 0)
        {
            var pieces =
                Summary.Pieces == 1
                    ? "all in one network"
                    : $"{Summary.Pieces:N0} separate networks, the largest with {Math.Floor(100 * Summary.LargestShare)}% of the length";
            yield return $"{Words.Count(Summary.NamedStreets, "named street")}; {pieces}";
        }

        yield return Map.Credit is { } credit
            ? $"maps will credit it as {credit}"
            : "maps will give no credit for it; if its licence asks for one, add --credit TEXT";
        if (Succession is { Replaced: [_, ..] replaced })
        {
            yield return $"it replaces {NamesOf(replaced)}";
        }

        if (Succession is { Kept: [_, ..] kept })
        {
            yield return $"kept beside it: {NamesOf(kept)}";
        }

        if (Reach is { Sources: > 0, Far: [] } && Summary.Pieces > 0)
        {
            yield return $"every water source is within {SourceReach.FarM} m of a road or path";
        }
    }

    private List<Problem> Problems() => [.. Warnings().Select(warning => new Problem(0, warning)), .. Map.Problems];

    private IEnumerable<string> Warnings()
    {
        if (Objection is not null)
        {
            yield return $"it would be refused: {Objection}";
        }

        if (Reach?.NearestM > Fit.FarM)
        {
            yield return $"THE STREETS AND THE WATER SOURCES LIE FAR APART: the nearest is {Reach.NearestM / 1000:N0} km "
                + $"away. If the file or its --crs is wrong, undo this with: streets remove {Words.Quote(Name)}";
        }
        else if (Reach is { Far: [_, ..] far })
        {
            var examples = Words.Some(far.Select(source => $"{source.Id} ({source.DistanceM:N0} m)"), most: 10);
            yield return $"more than {SourceReach.FarM} m from any road or path: {far.Count:N0} of "
                + $"{Words.Count(Reach.Sources, "water source")}: {examples}";
        }

        if (Summary is { Pieces: > 1, LargestShare: < LeastSoundShare })
        {
            yield return "the streets fall into separate networks, between which no hose will be routed. "
                + "The file may lack a class of road, or its lines may not meet";
        }
    }
}
