using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>One row of a list.</summary>
/// <param name="Position">X is the easting or longitude, Y the northing or latitude.</param>
internal sealed record ListedSource(int Line, string Id, SourceKind Kind, MapPoint Position)
{
    /// <summary>
    /// The row's own id was blank or repeated, so its area, its kind or its position has gone into this one.
    /// </summary>
    public bool IdIsMadeUp { get; init; }

    /// <summary>It comes from a column whose heading is not one of the usual ones.</summary>
    public bool IdIsGuessed { get; init; }

    /// <summary>The junction of the model that the list says it taps.</summary>
    public string? Junction { get; init; }

    public bool InService { get; init; } = true;

    public double? DiameterMm { get; init; }

    public double? VolumeM3 { get; init; }

    public double? ElevationM { get; init; }

    public double? MeasuredFlowLpm { get; init; }

    public string? Address { get; init; }

    /// <summary>For a hydrant that was made up along a main.</summary>
    public (string Pipe, double Fraction)? PlacedAt { get; init; }
}
