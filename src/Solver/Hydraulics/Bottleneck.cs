using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>A pump or valve that is a zone's only feed, and cannot pass the water for a house fire.</summary>
/// <param name="Junctions">The nodes that have no other feed.</param>
/// <param name="SpareLpm">What it can pass beyond the zone's own use, before half of the zone has no pressure.</param>
public sealed record Bottleneck(int Link, IReadOnlyList<int> Junctions, double SpareLpm)
{
    /// <summary>Three pumpers.</summary>
    public const double WantedLpm = 3000;

    private const double StepLpm = 100;

    public static List<Bottleneck> AllIn(HydraulicState state, CancellationToken cancellation = default)
    {
        var search = new Search(state);
        var found = new List<Bottleneck>();
        foreach (var device in state.Model.Equipment.Links.Where(device => CanLimitFlow(device, state)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (search.Behind(device.Link) is { } bottleneck)
            {
                found.Add(bottleneck);
            }
        }

        return found;
    }

    private static bool CanLimitFlow(LinkDevice device, HydraulicState state) =>
        device is PowerPump or CurvePump or FlowValve or PressureValve { PinsDownstream: false }
        && state.OperationOf(device.Link).HasSetting;

    private sealed class Search
    {
        private readonly HydraulicState _state;
        private readonly Network _network;
        private readonly WhatIfSolver _solver;
        private readonly ILookup<int, int> _junctionsOfZone;

        /// <summary>By zone: each link through which water could ever leave it, and the zone that it enters.</summary>
        private readonly ILookup<int, (int Link, int Zone)> _waysOut;
        private readonly HashSet<int> _suppliedZones;

        public Search(HydraulicState state)
        {
            (_state, _network, _solver) = (state, state.Model.Network, new WhatIfSolver(state.Model));
            var junctions = Enumerable.Range(0, _network.Nodes.Length).Where(node => _network.Nodes[node] is Junction);
            _junctionsOfZone = junctions.ToLookup(state.Model.Zones.ZoneOf);
            _waysOut = Ways().ToLookup(way => way.From, way => (way.Link, way.To));
            _suppliedZones = ZonesReached(without: null);
        }

        public Bottleneck? Behind(int link)
        {
            var dependent = _suppliedZones.Except(ZonesReached(without: link));
            List<int> junctions = [.. dependent.SelectMany(zone => _junctionsOfZone[zone]).Order()];
            if (junctions.Count == 0 || Supplies(link, junctions, WantedLpm))
            {
                return null;
            }

            var (held, failed) = (0.0, WantedLpm);
            while (failed - held > StepLpm)
            {
                var middle = StepLpm * Math.Round((held + failed) / 2 / StepLpm);
                (held, failed) = Supplies(link, junctions, middle) ? (middle, failed) : (held, middle);
            }

            // Behind a valve that is wide open, it is the mains before it that give out.
            var isTheLimit = _network.Links[link] is Pump || Drawing(link, failed).Status(link) != LinkStatus.Open;
            return isTheLimit ? new Bottleneck(link, junctions, held) : null;
        }

        private HydraulicState Drawing(int link, double flowLpm) =>
            _solver.Settle(_state, [new Draw(_network.Links[link].To, flowLpm)]);

        private bool Supplies(int link, List<int> junctions, double flowLpm)
        {
            var after = Drawing(link, flowLpm);
            return after.IsBalanced
                && 2 * junctions.Count(node => after.ComputedPressureM(node) > 0) >= junctions.Count;
        }

        private IEnumerable<(int Link, int From, int To)> Ways()
        {
            var (zones, alwaysShut) = (_state.Model.Zones, _network.LinksAlwaysShut());
            foreach (var device in _state.Model.Equipment.Links)
            {
                var link = _network.Links[device.Link];
                if (alwaysShut.Contains(link.Id))
                {
                    continue;
                }

                yield return (device.Link, zones.ZoneOf(link.From), zones.ZoneOf(link.To));
                var regulates = device is PressureValve && link.Initial.HasSetting;
                if (link is not Pump && device is not CheckValve && !regulates)
                {
                    yield return (device.Link, zones.ZoneOf(link.To), zones.ZoneOf(link.From));
                }
            }
        }

        /// <summary>From zone 0, which holds every source.</summary>
        private HashSet<int> ZonesReached(int? without)
        {
            HashSet<int> reached = [0];
            var waiting = new Stack<int>(reached);
            while (waiting.TryPop(out var zone))
            {
                foreach (var (link, next) in _waysOut[zone])
                {
                    if (link != without && reached.Add(next))
                    {
                        waiting.Push(next);
                    }
                }
            }

            return reached;
        }
    }
}
