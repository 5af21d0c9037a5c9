using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Solver;

namespace HydrantDispatch.Tests.Planning;

/// <summary>
/// A town for the planner, with a clock that the test moves and no server. It keeps what the worker would store.
/// Sources and fires stand on one line, in metres east.
/// </summary>
internal sealed class PlanningTown(string inp, DayOfWeek? startsOn = null)
{
    /// <summary>A Monday.</summary>
    public static readonly DateTimeOffset Midnight = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);

    private const string Name = "town";

    private readonly List<HydrantTap> _taps = [];
    private readonly List<(string Id, string Pipe, double NeedsM)> _buildings = [];
    private readonly List<IncidentState> _incidents = [];
    private readonly List<CrewReport> _unheard = [];
    private long _crewReports;
    private (TappedNetwork Tapped, SupplyTimeline Timeline)? _loaded;

    public DateTimeOffset Now { get; set; } = Midnight.AddHours(10);

    public Policy Policy { get; set; } = new();

    /// <summary>
    /// Whether the model counts as untested, with the margins of one. Otherwise it is taken to be exact.
    /// </summary>
    public bool IsUntested { get; set; }

    /// <summary>Whether it counts as calibrated, whatever its margins.</summary>
    public bool IsCalibrated { get; set; }

    public StreetNetwork? Streets { get; set; }

    public bool LacksStreets { get; set; }

    public Terrain? Terrain { get; set; }

    public List<TankReading> TankReadings { get; } = [];

    public List<PumpReading> PumpReadings { get; } = [];

    public Dictionary<string, WaterSource> Sources { get; } = [];

    public List<LinkChange> LinkChanges { get; } = [];

    public List<SourceBlock> Blocks { get; } = [];

    /// <summary>Every draw that was ever assigned.</summary>
    public List<(string Source, double FlowLpm, DateTimeOffset From, DateTimeOffset? Until)> Uses { get; } = [];

    /// <summary>Sources that an import has given another id, by the old one.</summary>
    public Dictionary<string, string> Renamed { get; } = [];

    /// <summary>Every version that was issued, in order.</summary>
    public List<PlanChange> Issued { get; } = [];

    /// <summary>Stands in for the snapshot's networks, as when a model is still loading or is broken.</summary>
    public Dictionary<string, NetworkState?>? NetworksInstead { get; set; }

    public IEnumerable<HydrantsAssigned> OpenPlans => _incidents.Where(one => one.IsOpen).Select(one => one.Plan);

    public static Dictionary<string, NetworkState?> BrokenModel => new() { [Name] = null };

    public HydrantsAssigned this[string incidentId] => _incidents.Single(incident => incident.Id == incidentId).Plan;

    /// <summary>A fire with trucks named after it: a1, a2 and so on.</summary>
    public static IncidentReported Fire(string id, int trucks = 1, double eastM = 0) =>
        new()
        {
            IncidentId = id,
            Location = Street.At(eastM),
            Trucks = [.. Enumerable.Range(1, trucks).Select(number => new Truck { TruckId = $"{id}{number}" })],
        };

    /// <param name="junction">Null for one that taps nothing.</param>
    public PlanningTown Hydrant(string id, string? junction, double eastM, bool assumed = false)
    {
        var network = junction is null ? null : Name;
        Sources[id] = new WaterSource(id, SourceKind.Hydrant, Street.At(eastM))
        {
            Network = network,
            IsAssumed = assumed,
        };
        if (junction is not null)
        {
            _taps.Add(new HydrantTap(id, junction, null, null));
            _loaded = null;
        }

        return this;
    }

    public PlanningTown Cistern(string id, double eastM, double? volumeM3)
    {
        Sources[id] = new WaterSource(id, SourceKind.Cistern, Street.At(eastM)) { VolumeM3 = volumeM3 };
        return this;
    }

    /// <summary>A protected building at the end of a pipe.</summary>
    public PlanningTown Building(string id, string pipe, double needsM)
    {
        _buildings.Add((id, pipe, needsM));
        return this;
    }

    public HydrantsAssigned Report(string id, int trucks = 1, double eastM = 0) => Report(Fire(id, trucks, eastM));

    public HydrantsAssigned Report(IncidentReported report, CancellationToken deadline = default)
    {
        Decide(Reporting(report), deadline);
        return this[report.IncidentId];
    }

    public FireReported Reporting(IncidentReported report) => new(report, Around(report));

    public void Close(string id)
    {
        Decide(new FireClosed(id));
        Review();
    }

    public void SetLink(string id, bool open, TimeSpan ago = default)
    {
        LinkChanges.Add(new LinkChange(id, open, Now - ago));
        Review();
    }

    public void SetInService(string id, bool inService)
    {
        Sources[id] = Sources[id] with { InService = inService, OutSince = inService ? null : Now };
        Review();
    }

    /// <summary>A crew says where it is. Its incident is the truck's name without the last digit.</summary>
    public void Take(string truck, string? source, double? flowLpm = null, double? intakeM = null)
    {
        _unheard.Add(
            new CrewReport(++_crewReports, truck[..^1], truck, source, Now)
            {
                FlowLpm = flowLpm,
                IntakePressureM = intakeM,
            }
        );
        Review();
    }

    public void Block(string incidentId, string source)
    {
        Blocks.Add(new SourceBlock(incidentId, source, Now));
        Review();
    }

    public void Wait(double minutes)
    {
        Now = Now.AddMinutes(minutes);
        Review();
    }

    /// <summary>Reviews until a review changes nothing, as the worker does.</summary>
    public void Review()
    {
        for (var reviews = 1; Decide(new WorldChanged()).Changes.Count > 0; reviews++)
        {
            Assert.True(reviews < 10, "The plans do not settle.");
        }
    }

    public Decision Decide(PlanningEvent happened, CancellationToken deadline = default)
    {
        // As in the worker, a report's snapshot has the sources ranked for that fire alone.
        var incidents = _incidents.ConvertAll(incident => Refreshed(incident, ranked: happened is WorldChanged));
        var snapshot = new Snapshot(Now, NetworksInstead ?? Networks(), incidents, Policy)
        {
            CrewReports = _unheard.ConvertAll(word =>
                word with
                {
                    Source = Sources.GetValueOrDefault(word.SourceId ?? ""),
                }
            ),
            Blocks = Blocks,
            Streets = Streets,
            LacksStreets = LacksStreets,
        };
        var decision = Planner.Decide(snapshot, happened, deadline);
        foreach (var change in decision.Changes)
        {
            Store(change);
        }

        return decision;
    }

    /// <summary>Who would lose water if a link were shut now.</summary>
    public (List<LostCrew> Crews, LostHydrants Hydrants) Preview(string link, int? mostTried = null)
    {
        var networks = Networks();
        var (_, mains, nodes) = networks[Name]!;
        var incidents = _incidents.ConvertAll(incident => Refreshed(incident, ranked: false));
        var hydrants = nodes.Select(tap => new FireDraw(tap.Key, mains, tap.Value, Policy.FlowLpm, Policy.ThresholdM));
        var closure = new Closure(mains, link);
        var crews = closure.Crews(new Snapshot(Now, networks, incidents, Policy));
        return (crews, closure.Hydrants([.. hydrants], mostTried, default));
    }

    private Dictionary<string, NetworkState?> Networks()
    {
        if (_loaded is null)
        {
            var network = new TappedNetwork(Models.Read(inp), _taps);
            _loaded = (
                network,
                new SupplyTimeline(new UsualSupply(network.Network, TimeZoneInfo.Utc, startsOn, default))
            );
        }

        var (tapped, timeline) = _loaded.Value;
        var onMains = Uses.Where(use => tapped.NodeOfHydrant.ContainsKey(use.Source));
        var uses = onMains.Select(use => new FireUse(
            new Draw(tapped.NodeOfHydrant[use.Source], use.FlowLpm),
            use.From,
            use.Until
        ));
        var state = timeline.At(
            Now,
            new SupplyHistory(LinkChanges, [.. uses]) { Readings = new([.. TankReadings], [.. PumpReadings]) }
        );
        var exact = new PressureMargins(tapped.Network.Nodes, new Margin[tapped.Network.Nodes.Length]);
        var mains = new Mains(new WhatIfSolver(state.Model), state)
        {
            Margins = IsUntested ? PressureMargins.Uncalibrated : exact,
            Buildings = _buildings.ConvertAll(one => new ProtectedBuilding(
                one.Id,
                null,
                one.NeedsM,
                new Gauge(tapped.LinkOfId[one.Pipe], 1)
            )),
        };
        var networkState = new NetworkState(new NetworkVersion(Name, 1), mains, tapped.NodeOfHydrant);
        return new()
        {
            [Name] = networkState with { CalibratedAt = IsCalibrated ? Midnight : null, Terrain = Terrain },
        };
    }

    private Surroundings Around(IncidentReported report)
    {
        var all = Sources.Values.Select(source => new Candidate(source, report.Location.MetresTo(source.Location)));
        return new Surroundings(null, Policy).WithSources([.. all.OrderBy(one => one.DistanceM)], Policy.ReachM());
    }

    private IncidentState Refreshed(IncidentState incident, bool ranked)
    {
        var held = new Dictionary<string, WaterSource>();
        foreach (var id in incident.Plan.Sources())
        {
            if (Sources.TryGetValue(Renamed.GetValueOrDefault(id, id), out var source))
            {
                held[id] = source;
            }
        }

        var around = ranked && incident.IsOpen ? Around(incident.Report!) : new Surroundings(null, Policy);
        return incident with { Held = held, Surroundings = around, WantsTopUp = true };
    }

    private void Store(PlanChange change)
    {
        var (plan, cause, report, _, policy) = change;
        var index = _incidents.FindIndex(incident => incident.Id == plan.IncidentId);
        var before = index < 0 ? null : _incidents[index];
        Assert.Equal((before?.Plan.Version ?? 0) + 1, plan.Version);

        _unheard.RemoveAll(word => change.Heard.Contains(word.Id));
        List<(string HydrantId, double FlowLpm)> going =
        [
            .. plan.Assignments.Select(order => (order.HydrantId, order.FlowLpm)),
        ];
        foreach (var order in before?.Plan.Assignments ?? [])
        {
            if (!going.Remove((order.HydrantId, order.FlowLpm)))
            {
                var use = Uses.FindIndex(use =>
                    (use.Source, use.FlowLpm, use.Until) == (order.HydrantId, order.FlowLpm, null)
                );
                Uses[use] = Uses[use] with { Until = Now };
            }
        }

        Uses.AddRange(going.Select(order => (order.HydrantId, order.FlowLpm, Now, (DateTimeOffset?)null)));

        var lastWordAt = cause is PlanCause.Reviewed or PlanCause.Unsafe ? before!.LastWordAt : Now;
        var stored = new IncidentState(report, plan, cause, new Surroundings(null, policy)) { LastWordAt = lastWordAt };
        if (index < 0)
        {
            _incidents.Add(stored);
        }
        else
        {
            _incidents[index] = stored;
        }

        Issued.Add(change);
    }
}
