using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>What a building's main has with no fire, and with these hydrants flowing.</summary>
internal sealed record InspectedBuilding(
    MappedBuilding Building,
    double StaticPressureM,
    double FirePressureM,
    string[] HydrantIds
)
{
    public string Risk =>
        Building.RequiredHeadM switch
        {
            var neededM when StaticPressureM < neededM => "without-fire",
            var neededM when FirePressureM < neededM => "in-fire",
            _ => "none",
        };
}

/// <summary>
/// Tries fires at and around a protected building, since a draw lowers a main most where it is made. Each takes the
/// nearest hydrants that hold together, with no regard for the building.
/// </summary>
internal sealed class BuildingInspection(
    NetworkView networks,
    SourceFinder sources,
    StreetNetwork? streets,
    Policy policy
)
{
    /// <summary>The hydrants nearest to its door may be on another main than its own.</summary>
    private const int FiresAround = 8;

    private readonly JointCheck _check = new([], policy.ForbidNegativePressure);

    public InspectedBuilding Inspect(MappedBuilding mapped)
    {
        var mains = networks.States[mapped.Network]!.Mains;
        var building = mains.Buildings.First(one => one.Id == mapped.Id);
        double PressureM(HydraulicState state) => Pressures.RoundedOrNone(building.PressureM(state)) ?? 0;

        InspectedBuilding InFireAt(GeoPoint place)
        {
            var draws = DrawsFor(place);
            var fire = new PressureForecast(mains, [.. draws.Where(draw => draw.Mains == mains)]);
            return new(mapped, PressureM(mains.State), PressureM(fire.After), [.. draws.Select(draw => draw.Id)]);
        }

        var door = new GeoPoint(mapped.Lat, mapped.Lon);
        var around = HydrantsAround(door).Take(FiresAround).Select(near => near.Source.Mapped.Location);
        return around.Prepend(door).Select(InFireAt).MinBy(inspected => inspected.FirePressureM)!;
    }

    private IReadOnlyList<FireDraw> DrawsFor(GeoPoint fire)
    {
        var ranked = SourceFinder.Offers(fire, HydrantsAround(fire), streets, policy);
        var offers = Offer.Shortlist(ranked, policy.MostCandidates);
        return SourceChooser.Choose(_check, [], offers, policy.HydrantCount, searchBudget: 0).Chosen;
    }

    private List<(DrawnSource Source, double DistanceM)> HydrantsAround(GeoPoint place) =>
        sources.Around(place, policy.SearchRadiusM).FindAll(near => near.Source.Mapped.IsHydrant);
}
