using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>What the database held when it was read: a snapshot, but for the networks' states.</summary>
/// <param name="SupplyEdition">Rises with every import, every change of status and every crew's word.</param>
/// <param name="ReviewRound">Rises with those, whenever water is freed or measured, and every minute.</param>
internal sealed record StoredState(
    long SupplyEdition,
    long ReviewRound,
    IReadOnlyList<NetworkStamp> Networks,
    IReadOnlyList<IncidentState> Incidents
)
{
    public IReadOnlyList<CrewReport> CrewReports { get; init; } = [];

    public IReadOnlyList<SourceBlock> Blocks { get; init; } = [];

    /// <summary>Some have been imported, whether or not this worker has loaded them.</summary>
    public bool HasStreets { get; init; }

    public StreetNetwork? Streets { get; init; }

    public Snapshot ToSnapshot(
        DateTimeOffset now,
        IReadOnlyDictionary<string, NetworkState?> networks,
        Policy general
    ) =>
        new(now, networks, Incidents, general)
        {
            CrewReports = CrewReports,
            Blocks = Blocks,
            Streets = Streets,
            LacksStreets = HasStreets && Streets is null,
        };

    public IncidentState? Find(string incidentId) => Incidents.FirstOrDefault(incident => incident.Id == incidentId);

    /// <summary>
    /// The networks that a fire could draw on, and those that the incidents drawing on them also draw on.
    /// </summary>
    public IEnumerable<NetworkStamp> NetworksAround(FireReported fire)
    {
        var names = NetworksOf(fire.Surroundings, Find(fire.Report.IncidentId)).ToHashSet();
        names.UnionWith(NetworksTakenBy(fire.Report.IncidentId));
        var drawnOn = Incidents.Select(incident => NetworksOf(null, incident).ToList()).ToList();
        while (drawnOn.Find(networks => names.Overlaps(networks) && !names.IsSupersetOf(networks)) is { } spanning)
        {
            names.UnionWith(spanning);
        }

        return Networks.Where(network => names.Contains(network.Name));
    }

    /// <summary>The networks that any open incident draws on, or could. A review waits for no other.</summary>
    public IEnumerable<NetworkStamp> NetworksInPlay()
    {
        var ofIncidents = Incidents.SelectMany(incident => NetworksOf(incident.Surroundings, incident));
        var ofCrews = CrewReports.Select(word => word.Source?.Network).OfType<string>();
        return Networks.IntersectBy(ofIncidents.Concat(ofCrews), network => network.Name);
    }

    /// <summary>The networks of the sources that an incident's crews have only now said that they are on.</summary>
    public IEnumerable<string> NetworksTakenBy(string incidentId) =>
        CrewReports.Where(word => word.IncidentId == incidentId).Select(word => word.Source?.Network).OfType<string>();

    /// <summary>The plans that draw on any of these networks.</summary>
    public IEnumerable<HydrantsAssigned> PlansOn(IReadOnlySet<string> networks) =>
        Incidents.Where(incident => networks.Overlaps(NetworksOf(null, incident))).Select(incident => incident.Plan);

    /// <summary>The networks of the sources around a fire, and of those that an incident holds.</summary>
    public static IEnumerable<string> NetworksOf(Surroundings? surroundings, IncidentState? incident)
    {
        var ranked = (surroundings?.Candidates ?? []).Concat(surroundings?.FarCandidates ?? []);
        var around = ranked.Select(candidate => candidate.Source);
        var held = incident?.Held.Values ?? [];
        return around.Concat(held).Select(source => source.Network).OfType<string>();
    }
}
