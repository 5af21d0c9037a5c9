using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Planning.Allocation;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <param name="Holds">Null where it could not be checked.</param>
public sealed record NearestSource(
    string HydrantId,
    SourceKind Kind,
    GeoPoint Location,
    int DistanceToFireM,
    double? PressureM,
    bool? Holds
);

/// <summary>Another incident's hydrant that would lose its pressure.</summary>
public sealed record HarmedHydrant(string HydrantId, double? PressureM);

/// <summary>What would happen if crews simply opened the nearest free sources.</summary>
/// <param name="Holds">Null where there are none, or where none is known to fail and not all could be checked.</param>
public sealed record NearestChoice(
    bool? Holds,
    IReadOnlyList<NearestSource> Sources,
    IReadOnlyList<HarmedHydrant> Harmed
)
{
    public static NearestChoice Try(Snapshot snapshot, FireReported fire)
    {
        var ground = new Fireground(snapshot, fire);
        var draft = ground.DraftOf(fire.Report.IncidentId);
        var others = ground.Draws(except: draft);
        var nearest = Offers.InRange(ground, draft).Take(draft.Wanted).ToList();
        nearest.ForEach(offer => draft.Assign(offer));

        var sources = nearest.ConvertAll(offer => Judge(ground, offer));
        var harmed = others.Where(draw => draw.IsCheckable && IsHarmed(ground, draw, others)).ToList();
        return new NearestChoice(
            Verdict(sources, harmed.Count),
            sources,
            harmed.ConvertAll(draw => new HarmedHydrant(draw.Id, RoundedPressureM(ground, draw)))
        );
    }

    private static NearestSource Judge(Fireground ground, Offer offer)
    {
        var (source, draw) = (offer.Candidate.Source, offer.Draw);
        var distanceM = (int)Math.Round(offer.Candidate.DistanceM);
        var judged = new NearestSource(source.Id, source.Kind, source.Location, distanceM, null, null);
        if (!source.IsHydrant)
        {
            return judged with { Holds = true };
        }

        var forecast = draw.IsCheckable ? ground.Forecast(draw.Mains!) : null;
        return forecast is { After.Converged: true }
            ? judged with
            {
                PressureM = RoundedPressureM(ground, draw),
                Holds = forecast.Holds(draw),
            }
            : judged;
    }

    private static bool IsHarmed(Fireground ground, FireDraw draw, FireDraw[] others)
    {
        var after = ground.Forecast(draw.Mains!);
        return after.After.Converged && !after.Holds(draw) && ground.Forecast(draw.Mains!, others).Holds(draw);
    }

    private static double? RoundedPressureM(Fireground ground, FireDraw draw) =>
        Pressures.RoundedOrNone(ground.Forecast(draw.Mains!).PressureM(draw));

    private static bool? Verdict(List<NearestSource> sources, int harmed)
    {
        if (harmed > 0 || sources.Exists(source => source.Holds == false))
        {
            return false;
        }

        return sources.Count > 0 && sources.TrueForAll(source => source.Holds == true) ? true : null;
    }
}
