using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// What one plan says of hose and pumps. A route that was once given stands, since the hose may be lying there, and so
/// do its lines and relays as long as they can carry the flow.
/// </summary>
internal sealed class HoseOrders(Fireground ground, PlanDraft draft)
{
    private Pumping Pumping => field ??= draft.Policy.Pumping();

    /// <summary>An order stays as it is where its lay is not mapped. No relay is given a truck here.</summary>
    public Assignment AddTo(Assignment order, Crew crew)
    {
        var measured = draft.Measured(crew);
        if (measured.Lay?.LengthM is not { } lengthM)
        {
            return order;
        }

        var before = draft.LaidBefore(crew);
        var laid = order with
        {
            HoseLayM = (int)Math.Round(lengthM),
            HoseCount = draft.Policy.HosesToLay(Math.Round(lengthM)),
            Route = before?.Route ?? draft.Ranking.RouteFrom(measured),
        };

        var stands =
            before?.FlowLpm == order.FlowLpm && (before.ClimbM is not null || ProfileOf(laid, crew).ClimbM is null);
        return stands ? WithPumpsOf(before!, laid) : WithPumps(laid, ProfileOf(laid, crew), before);
    }

    /// <summary>Whether a new lay would take a relay pump. Of one that is not mapped, that is not known.</summary>
    public bool NeedsRelay(Candidate measured, double flowLpm)
    {
        if (measured.Lay?.LengthM is not { } lengthM)
        {
            return false;
        }

        var profile = ProfileOf(measured.Source, draft.Ranking.RouteFrom(measured), (int)Math.Round(lengthM));
        return Pumping.Plan(profile, flowLpm, IsBesideRoad).Pumps.Count > 1;
    }

    /// <summary>What the pump at a source can deliver along its lay by itself.</summary>
    public double FlowWithoutRelays(Order order)
    {
        var (crew, laid) = order;
        return Pumping.FlowWithoutRelays(ProfileOf(laid, crew), laid.HoseLines!.Value, laid.FlowLpm);
    }

    private static Assignment WithPumpsOf(Assignment before, Assignment laid) =>
        laid with
        {
            HoseLines = before.HoseLines,
            ClimbM = before.ClimbM,
            PumpPressureM = before.PumpPressureM,
            Relays = before.Relays?.Select(relay => relay with { TruckId = null }).ToList(),
        };

    private static int WholeMetres(PumpStage pump) => (int)Math.Ceiling(pump.PressureM);

    /// <summary>A relay that has no truck is not in place, and a lower flow may do without it.</summary>
    private PumpChain? InPlace(Assignment before, LayProfile profile, double flowLpm)
    {
        var relays = before.Relays ?? [];
        return relays.All(relay => relay.TruckId is not null)
            ? Pumping.InPlace(profile, flowLpm, before.HoseLines!.Value, relays.Select(relay => relay.FromSourceM))
            : null;
    }

    private Assignment WithPumps(Assignment laid, LayProfile profile, Assignment? before)
    {
        var inPlace = before is null ? null : InPlace(before, profile, laid.FlowLpm);
        var (lines, pumps) = inPlace ?? Pumping.Plan(profile, laid.FlowLpm, IsBesideRoad);
        return laid with
        {
            HoseLines = lines,
            ClimbM = profile.ClimbM is { } climbM ? (int)Math.Round(climbM) : null,
            PumpPressureM = WholeMetres(pumps[0]),
            Relays = pumps.Count > 1 ? [.. pumps.Skip(1).Select(ToRelay)] : null,
        };
    }

    private RelayPump ToRelay(PumpStage pump) =>
        new()
        {
            Location = pump.At.Place,
            FromSourceM = (int)Math.Round(pump.At.FromSourceM),
            PumpPressureM = WholeMetres(pump),
            OffRoad = !IsBesideRoad(pump.At.Place),
        };

    private bool IsBesideRoad(GeoPoint place) => draft.Ranking.Streets?.IsBesideRoad(place) == true;

    private LayProfile ProfileOf(Assignment laid, Crew crew) =>
        ProfileOf(crew.Source, laid.Route!, laid.HoseLayM!.Value);

    /// <summary>Two models may measure from different levels, so one lay takes all its heights from one.</summary>
    private LayProfile ProfileOf(WaterSource source, IReadOnlyList<GeoPoint> route, int layM)
    {
        var networks = ground.Snapshot.Networks.OrderByDescending(network => network.Key == source.Network);
        var terrains = networks.Select(network => network.Value?.Terrain).OfType<Terrain>();
        var terrain = terrains.FirstOrDefault(one =>
            (one.HeightM(source.Location) ?? one.HeightM(route[^1])) is not null
        );
        return LayProfile.Of(route, layM, draft.Policy.HoseLengthM, place => terrain?.HeightM(place));
    }
}
