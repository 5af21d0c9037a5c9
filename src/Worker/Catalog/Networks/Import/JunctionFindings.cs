using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>The part of a <see cref="CheckUp"/> that follows each junction's pressure through the day.</summary>
internal static class JunctionFindings
{
    /// <summary>0.15 and 0.74 MPa, the range for mains in normal use in Japan.</summary>
    private const double LowestNormalM = 15.3,
        HighestNormalM = 75.5;

    public static IEnumerable<ModelFinding> Of(DayRun day, NetworkMap map)
    {
        var hours = day.Hours.Where(hour => hour.IsBalanced).ToList();
        var junctions = day.Model.Network.Nodes.Index().Where(node => node.Item is Junction).ToList();
        var days = junctions.ConvertAll(node => JunctionDay.Of(node.Index, node.Item.Id, hours));
        var unlocated = junctions.Where(node => map.Nodes[node.Index] is null);
        var ordinary = days.FindAll(one => one.Fault is null);
        var lowestFirst = ordinary.OrderBy(one => one.LowestM).ToList();
        return
        [
            Finding(
                $"with an impossible pressure of over {Plausibility.HighestPressureM} m, which no plan will trust",
                days.Where(one => one.Fault?.Kind == FaultKind.Overpressure).OrderByDescending(one => one.HighestM),
                one => one.Fault!.LinkId is { } pump ? $"{one.HighestM:N0} m, from pump {pump}" : $"{one.HighestM:N0} m"
            ),
            Finding(
                "using more water than can get there",
                days.Where(one => one.Fault?.Kind == FaultKind.Starved),
                one =>
                    one.Fault!.LinkId is { } valve ? $"at {one.FaultTime}, behind valve {valve}" : $"at {one.FaultTime}"
            ),
            new ModelFinding(
                "junction",
                "with no usable coordinates, whose pipes no hydrant can tap by position",
                [.. unlocated.Select(node => (node.Item.Id, (string?)null))]
            ),
            Finding("with no supply", ordinary.Where(one => one.IsEverCutOff && one.LowestM is null)),
            Finding(
                "with no supply for part of the day",
                ordinary.Where(one => one.IsEverCutOff && one.LowestM is not null)
            ),
            Finding("below zero pressure before any fire", lowestFirst.Where(one => one.LowestM < 0), Lowest),
            Finding(
                $"between zero and {LowestNormalM} m before any fire",
                lowestFirst.Where(one => one.LowestM is >= 0 and < LowestNormalM),
                Lowest
            ),
            Finding(
                $"above {HighestNormalM} m",
                ordinary.Where(one => one.HighestM > HighestNormalM).OrderByDescending(one => one.HighestM),
                one => $"{one.HighestM:0.0} m"
            ),
        ];
    }

    private static string Lowest(JunctionDay junction) => $"{junction.LowestM:0.0} m";

    private static ModelFinding Finding(
        string what,
        IEnumerable<JunctionDay> junctions,
        Func<JunctionDay, string>? detail = null
    ) => new("junction", what, [.. junctions.Select(one => (one.Id, detail?.Invoke(one)))]);

    /// <param name="Fault">The first of the day.</param>
    private sealed record JunctionDay(
        string Id,
        bool IsEverCutOff,
        double? LowestM,
        double? HighestM,
        Fault? Fault,
        string? FaultTime
    )
    {
        public static JunctionDay Of(int node, string id, List<HydraulicState> hours)
        {
            var pressuresM = hours.ConvertAll(hour => hour.ComputedPressureM(node));
            var faulty = hours.Find(hour => hour.FaultAt(node) is not null);
            var faultTime = faulty is null ? null : TimeOption.Format(faulty.TimeS);
            return new(
                id,
                pressuresM.Contains(null),
                pressuresM.Min(),
                pressuresM.Max(),
                faulty?.FaultAt(node),
                faultTime
            );
        }
    }
}
