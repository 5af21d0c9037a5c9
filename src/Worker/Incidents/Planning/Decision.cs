using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Worker.Incidents.Planning;

/// <param name="PressureM">Null unless the check was made and passed.</param>
internal sealed record Pick(Candidate Candidate, double? PressureM)
{
    public bool IsUnchecked => Candidate.Source.Kind == SourceKind.Hydrant && PressureM is null;
}

/// <summary>The sources that an incident gets, nearest first, before any truck is matched to them.</summary>
/// <param name="Outlooks">Each network on which the plan was checked, with what it will do.</param>
/// <param name="WhyUnchecked">What kept hydrants that do tap a model from being checked.</param>
internal sealed record Decision(
    Need Need,
    IReadOnlyList<Pick> Picks,
    IReadOnlyDictionary<string, Refusal> Refused,
    IReadOnlyDictionary<Mains, PressureForecast> Outlooks,
    string WhyUnchecked
)
{
    public PlanStatus Status =>
        Picks.Any(pick => pick.IsUnchecked) ? PlanStatus.Unverified
        : Picks.Count == 0 ? PlanStatus.None
        : Picks.Count < Need.Wanted ? PlanStatus.Partial
        : PlanStatus.Complete;
}
