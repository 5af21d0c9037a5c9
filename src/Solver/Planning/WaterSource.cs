using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning;

/// <summary>A hydrant, cistern, well or open water, as it stands now.</summary>
public sealed record WaterSource(string Id, SourceKind Kind, GeoPoint Location)
{
    public bool InService { get; init; } = true;

    /// <summary>When it was reported out of service; null where it is in service, or only its list says not.</summary>
    public DateTimeOffset? OutSince { get; init; }

    public string? Address { get; init; }

    /// <summary>What a store holds when it is full.</summary>
    public double? VolumeM3 { get; init; }

    /// <summary>What fires have taken from a store since it was last full.</summary>
    public double DrawnM3 { get; init; }

    /// <summary>The network that a hydrant taps, or whose main it is likeliest to be on.</summary>
    public string? Network { get; init; }

    /// <summary>It taps no modelled pipe, so that its place in <see cref="Network"/> is a guess.</summary>
    public bool IsAssumed { get; init; }

    /// <summary>It taps a pipe that is reported closed, which is known even where the model is not to hand.</summary>
    public bool OnClosedPipe { get; init; }

    /// <summary>Set where its list and the model clearly disagree on the size of its main.</summary>
    public MainMismatch? Mismatch { get; init; }

    internal bool IsHydrant => Kind == SourceKind.Hydrant;

    internal bool IsUsable => InService && !OnClosedPipe;

    internal double? LeftM3 => VolumeM3 is { } fullM3 ? Math.Max(fullM3 - DrawnM3, 0) : null;

    /// <summary>How long a store of water lasts; null where its volume is not known, or does not matter.</summary>
    internal double? MinutesAt(double flowLpm) => IsHydrant ? null : LeftM3 * 1000 / flowLpm;
}

public sealed record MainMismatch(double ListedMm, double ModelledMm)
{
    public static MainMismatch? Of(double? listedMm, double? modelledMm) =>
        listedMm is null || modelledMm is null ? null : new MainMismatch(listedMm.Value, modelledMm.Value);
}

/// <summary>A source as seen from one fire.</summary>
/// <param name="DistanceM">In a straight line.</param>
public sealed record Candidate(WaterSource Source, double DistanceM)
{
    public string Id => Source.Id;

    /// <summary>Null where no streets are known, or it has not been measured along them.</summary>
    public Lay? Lay { get; init; }

    /// <summary>
    /// What it is ranked by: the straight distance, or the one that would usually take as much hose as its lay.
    /// </summary>
    public double RankM { get; init; } = DistanceM;
}
