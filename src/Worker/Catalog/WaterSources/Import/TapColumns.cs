namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>A <see cref="FoundTap"/>, or the lack of one, as the table of sources holds it.</summary>
internal sealed record TapColumns
{
    public const string Names =
        "network, tap_junction, tap_pipe, tap_fraction, "
        + "assumed_network, assumed_pipe, assumed_fraction, mismatched_main_mm";

    public string? Network { get; init; }

    public string? TapJunction { get; init; }

    public string? TapPipe { get; init; }

    public double? TapFraction { get; init; }

    public string? AssumedNetwork { get; init; }

    public string? AssumedPipe { get; init; }

    public double? AssumedFraction { get; init; }

    public double? MismatchedMainMm { get; init; }

    /// <summary>In the order of <see cref="Names"/>.</summary>
    public object?[] Cells() =>
        [Network, TapJunction, TapPipe, TapFraction, AssumedNetwork, AssumedPipe, AssumedFraction, MismatchedMainMm];

    public static TapColumns Of(FoundTap? found) =>
        found switch
        {
            null => new TapColumns(),
            { IsAssumed: true } => new TapColumns
            {
                AssumedNetwork = found.Network,
                AssumedPipe = found.Tap.TapPipe,
                AssumedFraction = found.Tap.TapFraction,
                MismatchedMainMm = found.MismatchedMainMm,
            },
            _ => new TapColumns
            {
                Network = found.Network,
                TapJunction = found.Tap.TapJunction,
                TapPipe = found.Tap.TapPipe,
                TapFraction = found.Tap.TapFraction,
                MismatchedMainMm = found.MismatchedMainMm,
            },
        };
}
