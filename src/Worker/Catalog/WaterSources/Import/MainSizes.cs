using HydrantDispatch.Worker.Catalog.Networks.Import;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>How the main that a list gives for a hydrant compares with a modelled one, from best to worst.</summary>
internal enum SizeMatch
{
    /// <summary>Also where the list says nothing of the main.</summary>
    Same,

    /// <summary>A size or so apart, as records of one pipe often are.</summary>
    Close,
    Mismatched,

    /// <summary>The listed main is so much smaller that it must be another pipe, which the model leaves out.</summary>
    FarSmaller,
}

internal static class MainSizes
{
    /// <summary>75 mm, less what a conversion of units may have rounded away.</summary>
    public const double SmallestMainMm = 74.9;

    /// <summary>A fire flow would pass a narrower branch at over 8 m/s, and no hydrant is built on one.</summary>
    public const double SmallestBranchMm = 49.9;

    /// <summary>A bore and its nominal size differ by up to this factor.</summary>
    private const double SameWithin = 1.2;

    private const double CloseWithin = 1.6;
    private const double FarSmallerFrom = 2.95;

    /// <summary>The diameter of the main that the pipe is, or is a branch of.</summary>
    public static double MainMmOf(DrawnLink pipe) => pipe.MainMm ?? pipe.DiameterMm!.Value;

    public static SizeMatch Compare(double? listedMm, DrawnLink pipe)
    {
        // 65 mm, or 2.5 in, is the size of a hose outlet, which many lists give in place of the main's.
        if (listedMm is null or <= 0 or (>= 63 and <= 66))
        {
            return SizeMatch.Same;
        }

        // Others give the size of the branch.
        var isItsOwn =
            pipe.DiameterMm >= SmallestMainMm && Compare(listedMm.Value, pipe.DiameterMm.Value) == SizeMatch.Same;
        return isItsOwn ? SizeMatch.Same : Compare(listedMm.Value, MainMmOf(pipe));
    }

    private static SizeMatch Compare(double listedMm, double modelledMm) =>
        (modelledMm / listedMm) switch
        {
            >= 1 / SameWithin and <= SameWithin => SizeMatch.Same,
            >= 1 / CloseWithin and <= CloseWithin => SizeMatch.Close,
            >= FarSmallerFrom => SizeMatch.FarSmaller,
            _ => SizeMatch.Mismatched,
        };
}
