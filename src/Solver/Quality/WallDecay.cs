using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>
/// Decay at a pipe's wall, which can take no more than the flow brings to it (Rossman, Clark and Grayman, 1994), with
/// the Sherwood numbers of the EPANET manual.
/// </summary>
internal sealed class WallDecay(double viscosityM2s, double diffusivityM2s)
{
    private const double TurbulentReynolds = 2300;

    private readonly double _schmidt = viscosityM2s / diffusivityM2s;
    private readonly double _turbulentFactor = 0.0149 * Math.Cbrt(viscosityM2s / diffusivityM2s);

    /// <summary>The share of the pipe's chlorine that its wall takes in a second.</summary>
    public double RatePerS(Pipe pipe, double wallMs, double flowM3s)
    {
        var wallPerVolume = 4 / pipe.DiameterM;
        if (wallMs == 0 || diffusivityM2s == 0)
        {
            return wallPerVolume * wallMs;
        }

        var transferMs = Sherwood(pipe, flowM3s) * diffusivityM2s / pipe.DiameterM;
        return wallPerVolume * transferMs / (1 + (transferMs / wallMs));
    }

    private double Sherwood(Pipe pipe, double flowM3s)
    {
        var reynolds = Math.Abs(flowM3s) / pipe.AreaM2 * pipe.DiameterM / viscosityM2s;
        if (reynolds >= TurbulentReynolds)
        {
            return _turbulentFactor * Math.Pow(reynolds, 0.88);
        }

        // In still water, chlorine diffuses across the pipe's radius.
        if (reynolds < 1)
        {
            return 2;
        }

        var graetz = pipe.DiameterM / pipe.LengthM * reynolds * _schmidt;
        return 3.65 + (0.0668 * graetz / (1 + (0.04 * Math.Pow(graetz, 2.0 / 3))));
    }
}
