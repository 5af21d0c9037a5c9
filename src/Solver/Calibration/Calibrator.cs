using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration;

/// <summary>Fits a model to flow tests and logged pressures. The same input always gives the same result.</summary>
public static class Calibrator
{
    /// <param name="network">The utility's own model, tapped by its hydrants.</param>
    /// <param name="progress">Called by one thread at a time.</param>
    public static CalibrationResult Fit(
        TappedNetwork network,
        FieldEvidence evidence,
        Action<CalibrationProgress>? progress = null,
        CancellationToken cancellation = default
    ) => throw new NotSupportedException("This version cannot fit a model yet.");
}
