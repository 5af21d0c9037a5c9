using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Leakage;

/// <summary>
/// How far the pressure around a hydrant can be lowered before it fails alone, by the rule of <see cref="Capacity"/>.
/// <para>
/// Lowering is taken as the same fall in every head that feeds it, at every flow. The flows then stay as they were,
/// and so its pressure while it is open falls by just that much. Where demand or leaks follow pressure they shrink,
/// and it really falls a little less. Mains that are shut to make a zone are not allowed for.
/// </para>
/// </summary>
/// <param name="ResidualM">Today, while it is open; null where it is cut off.</param>
/// <param name="FloorM">What that must exceed.</param>
public sealed record Headroom(string HydrantId, double? ResidualM, double FloorM)
{
    public bool FailsAlready => FailsAfter(0);

    /// <summary>The fall at which it starts to fail.</summary>
    public double? SpareM => ResidualM - FloorM;

    public bool FailsAfter(double fallM) => SpareM is not { } spareM || spareM <= fallM;

    public static IEnumerable<Headroom> Of(
        Mains mains,
        IReadOnlyList<FireDraw> hydrants,
        CancellationToken cancellation = default
    )
    {
        var residualsM = Capacity.PressuresAlone(mains, [.. hydrants.Select(hydrant => hydrant.Draw)], cancellation);
        return hydrants.Zip(residualsM, (hydrant, residualM) => new Headroom(hydrant.Id, residualM, hydrant.FloorM));
    }
}
