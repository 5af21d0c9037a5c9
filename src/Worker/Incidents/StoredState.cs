using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>What the database held when it was read: a snapshot, but for the networks' states.</summary>
/// <param name="SupplyEdition">Rises with every import and every change of status.</param>
/// <param name="ReviewRound">Rises with those, whenever water is freed or measured, and every minute.</param>
internal sealed record StoredState(
    long SupplyEdition,
    long ReviewRound,
    IReadOnlyList<NetworkStamp> Networks,
    IReadOnlyList<IncidentState> Incidents
)
{
    public IncidentState? Find(string incidentId) => Incidents.FirstOrDefault(incident => incident.Id == incidentId);

    /// <summary>
    /// The networks that a fire could draw on, and those that the incidents drawing on them also draw on.
    /// </summary>
    public IEnumerable<NetworkStamp> NetworksAround(FireReported fire)
    {
        var names = NetworksOf(fire.Surroundings, Find(fire.Report.IncidentId)).ToHashSet();
        var drawnOn = Incidents.Select(incident => NetworksOf(null, incident).ToList()).ToList();
        while (drawnOn.Find(networks => names.Overlaps(networks) && !names.IsSupersetOf(networks)) is { } spanning)
        {
            names.UnionWith(spanning);
        }

        return Networks.Where(network => names.Contains(network.Name));
    }

    /// <summary>The plans that draw on any of these networks.</summary>
    public IEnumerable<HydrantsAssigned> PlansOn(IReadOnlySet<string> networks) =>
        Incidents.Where(incident => networks.Overlaps(NetworksOf(null, incident))).Select(incident => incident.Plan);

    /// <summary>The networks of the sources around a fire, and of those that an incident holds.</summary>
    public static IEnumerable<string> NetworksOf(Surroundings? surroundings, IncidentState? incident)
    {
        var around = surroundings?.Candidates?.Select(candidate => candidate.Source) ?? [];
        var held = incident?.Held.Values ?? [];
        return around.Concat(held).Select(source => source.Network).OfType<string>();
    }
}
