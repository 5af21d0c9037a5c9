using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Fitting;

namespace HydrantDispatch.Solver.Calibration.Margins;

/// <summary>
/// Picks the hydrants to test next, one by one: each is the one whose result would remove the most variance
/// from the drops of all, given those picked before it.
/// </summary>
internal static class TestAdvice
{
    private const int Count = 20;
    private const int MostCompared = 1200;

    /// <summary>A flow test has to leave about this much in the main.</summary>
    private const double LeastResidualM = 14;

    /// <summary>A test that can be made draws up to several times a fire's flow, and so has a larger drop.</summary>
    private const double LargestTestToFireDrop = 2;

    public static List<SuggestedTest> Of(Town town, Posterior posterior, List<FireProbe> probes)
    {
        var byId = town.Given.NodeOfHydrant.OrderBy(hydrant => hydrant.Key, StringComparer.Ordinal);
        var hydrantAt = byId.DistinctBy(hydrant => hydrant.Value)
            .ToDictionary(hydrant => hydrant.Value, hydrant => hydrant.Key);
        var atHydrants = probes.FindAll(probe => hydrantAt.ContainsKey(probe.Node));
        var stride = 1 + (atHydrants.Count / MostCompared);
        var compared = atHydrants.Where((_, index) => index % stride == 0).ToList();

        var covariance = posterior.Covariance(compared.ConvertAll(probe => probe.Gradient));
        var valves = SparseVector.Transpose(compared.ConvertAll(ValveSpreads), town.Given.Network.Links.Length);
        Array.ForEach(valves, valve => covariance.AddSquare(valve, 1));

        var stakes = compared.ConvertAll(Stake);
        var doubt = stakes.Select((stake, index) => stake * covariance[index, index]).Sum();
        var untested = Enumerable.Range(0, compared.Count).Where(index => HeadroomM(compared[index]) > 3).ToList();

        double ResultVariance(int tested) => covariance[tested, tested] + NoiseVariance(compared[tested]);

        double Removed(int tested)
        {
            var column = covariance.Column(tested);
            return stakes.Select((stake, other) => stake * column[other] * column[other]).Sum()
                / ResultVariance(tested);
        }

        var advice = new List<SuggestedTest>();
        while (advice.Count < Count && untested.Count > 0)
        {
            var best = untested.MaxBy(Removed);
            advice.Add(new SuggestedTest(hydrantAt[compared[best].Node], Removed(best) / doubt));
            covariance.AddSquare(covariance.Column(best), -1 / ResultVariance(best));
            untested.Remove(best);
        }

        return advice;
    }

    /// <summary>By link: the standard deviation that its valve gives the logarithm of the drop.</summary>
    private static SparseVector ValveSpreads(FireProbe probe)
    {
        static double Variance(ValveRisk risk) => risk.Chance * (1 - risk.Chance) * risk.LogFactor * risk.LogFactor;

        var byLink = probe.Risks.GroupBy(risk => risk.Link);
        return SparseVector.Of(byLink.Select(risks => (risks.Key, Math.Sqrt(risks.Sum(Variance)))));
    }

    /// <summary>Doubt matters as far as a fire uses up the pressure that there is.</summary>
    private static double Stake(FireProbe probe) => Math.Min(probe.DropM / Math.Max(HeadroomM(probe), 1), 1);

    private static double NoiseVariance(FireProbe probe)
    {
        var dropM = Math.Min(LargestTestToFireDrop * probe.DropM, HeadroomM(probe));
        return Math.Pow(Observations.DropShare, 2) + (2 * Math.Pow(Observations.GaugeM / dropM, 2));
    }

    private static double HeadroomM(FireProbe probe) => probe.StaticM - LeastResidualM;
}
