using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Incidents.Planning;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <param name="Holds">Null where it could not be checked.</param>
internal sealed record NearestSource(
    string HydrantId,
    SourceKind Kind,
    GeoPoint Location,
    int DistanceToFireM,
    double? PressureM,
    bool? Holds
);

/// <summary>Another incident's hydrant that would lose its pressure.</summary>
internal sealed record HarmedHydrant(string HydrantId, double? PressureM);

/// <summary>What would happen if crews simply opened the nearest free sources.</summary>
/// <param name="Holds">Null where there are none, or where none is known to fail and not all could be checked.</param>
internal sealed record NearestChoice(
    bool? Holds,
    IReadOnlyList<NearestSource> Sources,
    IReadOnlyList<HarmedHydrant> Harmed
)
{
    public static NearestChoice Try(Draft draft)
    {
        var need = draft.Decision.Need;
        Candidate[] nearest = [.. need.Candidates.Where(candidate => candidate.IsFree).Take(need.Wanted)];
        FireDraw[] fireDraws = [.. nearest.Select(candidate => candidate.FireDraw).OfType<FireDraw>()];
        var check = new JointCheck(need.Others);
        var outlooks = fireDraws
            .Select(fireDraw => fireDraw.Mains)
            .OfType<Mains>()
            .Distinct()
            .Where(_ => !draft.Guessed)
            .Select(mains => (mains, PressureForecast: check.Foresee(mains, fireDraws)))
            .Where(solved => solved.PressureForecast is { Before.Converged: true, After.Converged: true })
            .ToDictionary();

        NearestSource Judge(Candidate candidate)
        {
            var source = candidate.Source;
            var (pressureM, holds) =
                candidate.FireDraw is { Mains: { } mains } fireDraw && outlooks.TryGetValue(mains, out var outlook)
                    ? (outlook.After.PressureM(fireDraw.Node), outlook.SafePressureM(fireDraw) is not null)
                    : ((double?)null, source.Kind == SourceKind.Hydrant ? (bool?)null : true);
            return new NearestSource(
                source.Id,
                source.Kind,
                source.Location,
                (int)Math.Round(source.DistanceM),
                Rounded(pressureM),
                holds
            );
        }

        NearestSource[] sources = [.. nearest.Select(Judge)];
        HarmedHydrant[] harmed =
        [
            .. from other in need.Others
            let outlook = other.Mains is null ? null : outlooks.GetValueOrDefault(other.Mains)
            where outlook?.Before.PressureM(other.Node) > other.ThresholdM && outlook.SafePressureM(other) is null
            select new HarmedHydrant(other.Id, Rounded(outlook.After.PressureM(other.Node))),
        ];
        bool? all =
            harmed.Length > 0 || sources.Any(source => source.Holds == false) ? false
            : sources.Length > 0 && sources.All(source => source.Holds == true) ? true
            : null;
        return new NearestChoice(all, sources, harmed);
    }

    private static double? Rounded(double? metres) => metres is { } known ? Math.Round(known, 2) : null;
}
