using HydrantDispatch.Solver.Leakage;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>Where an area's pressure comes from, the preferred first.</summary>
internal enum PressureOrigin
{
    Stated,
    Logged,
    Modelled,
}

internal enum SavingVerdict
{
    WorthActing,
    LittleGain,
    LittleLeakage,
    NotAboveTarget,
    NoKnownLeakage,
    NoPressure,
}

/// <summary>
/// One area's row of the table: what the target pressure saves, and what it costs in fire flow. A figure that is not
/// known is null.
/// </summary>
internal sealed record AreaSaving(string Area)
{
    public SavingVerdict Verdict { get; init; } = SavingVerdict.NoPressure;

    /// <summary>Today's mean.</summary>
    public double? PressureM { get; init; }

    public PressureOrigin? PressureFrom { get; init; }

    public double? LeakageM3d { get; init; }

    public double? Ratio { get; init; }

    public double? LeakageAtTargetM3d { get; init; }

    public double? SavingM3d { get; init; }

    public int HydrantsChecked { get; init; }

    public int HydrantsUnchecked { get; init; }

    /// <summary>Those that pass today and would fail at the target, the first to fail first.</summary>
    public string[]? WouldFail { get; init; }

    public string[]? FailAlready { get; init; }

    /// <summary>The lowest mean pressure at which every hydrant that passes today still does.</summary>
    public double? LowestPressureM { get; init; }

    /// <summary>The one that sets that pressure.</summary>
    public string? LimitingHydrant { get; init; }

    /// <summary>From lowering the pressure towards the target, as far as it loses no hydrant.</summary>
    public double? SafeSavingM3d { get; init; }

    /// <summary>Fills in the row from its pressure and its leakage.</summary>
    public AreaSaving At(double targetM, double exponent, IReadOnlyList<TownHydrant> hydrants)
    {
        Headroom[] solved = [.. hydrants.Select(hydrant => hydrant.Headroom).OfType<Headroom>()];
        var counted = this with
        {
            HydrantsChecked = solved.Length,
            HydrantsUnchecked = hydrants.Count - solved.Length,
            FailAlready = solved.Length == 0 ? null : IdsOf(solved.Where(hydrant => hydrant.FailsAlready)),
        };
        return PressureM is { } pressureM
            ? counted.WithFireFlow(pressureM, targetM, solved).WithSaving(pressureM, targetM, exponent)
            : counted;
    }

    private static string[] IdsOf(IEnumerable<Headroom> hydrants) => [.. hydrants.Select(hydrant => hydrant.HydrantId)];

    private static SavingVerdict Judge(LeakageSaving saving) =>
        saving switch
        {
            { IsWorthActing: true } => SavingVerdict.WorthActing,
            { Ratio: >= 1 } => SavingVerdict.NotAboveTarget,
            { Ratio: >= LeakageSaving.MostRatioWorthActing } => SavingVerdict.LittleGain,
            _ => SavingVerdict.LittleLeakage,
        };

    private AreaSaving WithFireFlow(double pressureM, double targetM, Headroom[] solved)
    {
        Headroom[] passing = [.. solved.Where(hydrant => !hydrant.FailsAlready).OrderBy(hydrant => hydrant.SpareM)];
        var lost = passing.Where(hydrant => hydrant.FailsAfter(pressureM - targetM));
        var limiting = passing.FirstOrDefault();

        // The next centimetre above the pressure at which it fails.
        double Above(double failingM) => Math.Clamp((Math.Floor(100 * failingM) + 1) / 100, 0, pressureM);

        return this with
        {
            WouldFail = solved.Length == 0 ? null : IdsOf(lost),
            LowestPressureM = limiting?.SpareM is { } spareM ? Above(pressureM - spareM) : null,
            LimitingHydrant = limiting?.HydrantId,
        };
    }

    private AreaSaving WithSaving(double pressureM, double targetM, double exponent)
    {
        if (LeakageM3d is not { } leakageM3d)
        {
            return this with { Verdict = SavingVerdict.NoKnownLeakage };
        }

        var saving = new LeakageSaving(leakageM3d, pressureM, targetM, exponent);
        var safe = LowestPressureM is { } lowestM
            ? saving with
            {
                TargetM = Math.Clamp(targetM, lowestM, pressureM),
            }
            : null;
        return this with
        {
            Verdict = Judge(saving),
            Ratio = saving.Ratio,
            LeakageAtTargetM3d = saving.LeakageAtTargetM3d,
            SavingM3d = saving.SavingM3d,
            SafeSavingM3d = safe?.SavingM3d,
        };
    }
}
