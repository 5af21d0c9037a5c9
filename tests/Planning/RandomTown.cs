using System.Globalization;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Lays;
using HydrantDispatch.Tests.Solver;

namespace HydrantDispatch.Tests.Planning;

/// <summary>
/// A seeded grid of thin mains, so that water is always short. A pump that follows a small tank feeds it, a rule
/// opens a second feed, a timetable shuts a third, and in every other town a booster starts on low pressure.
/// Every third has streets.
/// </summary>
internal sealed class RandomTown
{
    public const int Side = 4;

    private readonly string _model;

    public RandomTown(int seed)
    {
        var random = new Random(seed);
        int Between(int least, int most) => random.Next(least, most + 1);
        string Anywhere() => $"J{random.Next(Side * Side)}";

        var cells = Enumerable.Range(0, Side * Side).ToList();
        var east = cells.Where(cell => cell % Side > 0).Select(cell => ($"E{cell}", cell - 1, cell));
        var north = cells.Where(cell => cell >= Side && cell % 2 == 0).Select(cell => ($"N{cell}", cell - Side, cell));
        (string Id, int From, int To)[] grid = [.. east, .. north];
        Mains = [.. grid.Select(pipe => pipe.Id), "Outlet"];
        var hasBooster = seed % 2 == 0;

        string[] lines =
        [
            "[RESERVOIRS]|Well 0|Spring 38|Lake 36",
            $"[TANKS]|T 36 {Between(2, 4)} 0 5 {Between(4, 7)} 0",
            "[JUNCTIONS]",
            .. cells.Select(cell => $"J{cell} {Between(0, 24)} 0.{Between(1, 4)} Use"),
            $"[PIPES]|Outlet T {Anywhere()} 100 200 110",
            $"Second Spring {Anywhere()} 600 100 110 0 Closed|Third Lake {Anywhere()} 400 100 110",
            .. grid.Select(pipe => $"{pipe.Id} J{pipe.From} J{pipe.To} {Between(60, 200)} {25 * Between(4, 7)} 110"),
            $"[PUMPS]|Lift Well T HEAD Small|Boost Well {Anywhere()} HEAD Large",
            $"[CURVES]|Small {Between(8, 25)} 40|Large 30 45",
            "[STATUS]|Boost Closed",
            "[CONTROLS]|LINK Lift OPEN IF NODE T BELOW 2.03|LINK Lift CLOSED IF NODE T ABOVE 4.47",
            $"LINK Third CLOSED AT TIME 1:{Between(10, 59)}|LINK Third OPEN AT TIME 3:{Between(10, 59)}",
            hasBooster ? "LINK Boost OPEN IF NODE J5 BELOW 9" : "",
            "[RULES]|RULE 1|IF TANK T LEVEL BELOW 1.23|THEN PIPE Second STATUS IS OPEN",
            "RULE 2|IF TANK T LEVEL ABOVE 3.31|THEN PIPE Second STATUS IS CLOSED",
            "[TIMES]|Duration 24|Hydraulic Timestep 0:01|Pattern Timestep 0:01|Rule Timestep 0:01",
            "[PATTERNS]",
            .. Enumerable.Range(0, 8).Select(_ => Pattern("Use", Enumerable.Repeat(Between(2, 20) / 10.0, 30))),
        ];
        _model = string.Join('|', lines);
        Town = new PlanningTown(_model)
        {
            Now = PlanningTown.Midnight.AddMinutes(30),
            IsUntested = seed % 4 < 2,
            IsCalibrated = seed % 8 < 4,
            Streets = seed % 3 == 0 ? StreetsOf(hasBridge: seed % 9 > 0) : null,
        };
        foreach (var cell in cells)
        {
            Town.Hydrant($"H{cell}", $"J{cell}", 60 * cell, assumed: random.Next(5) == 0);
        }

        Town.Cistern("Cistern", Between(0, 900), Between(5, 60));
    }

    public PlanningTown Town { get; }

    /// <summary>The pipes that nothing in the model operates.</summary>
    public string[] Mains { get; }

    /// <summary>Minutes since midnight.</summary>
    public int Minute => MinuteOf(Town.Now);

    /// <summary>
    /// The town's whole story as one plain model, with outages as timed controls and draws as demands, so that
    /// nothing of the planner's way to the present is in it.
    /// </summary>
    /// <param name="flowsFromNow">
    /// By its junction: whether a source that is held flows from now on, or is shut now.
    /// </param>
    public HydraulicModel AsPlainModel(Func<string, bool> flowsFromNow, int minutesAhead)
    {
        List<string> lines = [_model];
        foreach (var change in Town.LinkChanges)
        {
            var minute = MinuteOf(change.At);
            lines.Add(
                $"[CONTROLS]|LINK {change.LinkId} {(change.Open ? "OPEN" : "CLOSED")} AT TIME {minute / 60}:{minute % 60:00}"
            );
        }

        // A junction's first line under [DEMANDS] would replace its own demand, so draws hang on stubs.
        foreach (var (index, use) in Town.Uses.Index().Where(use => use.Item.Source != "Cistern"))
        {
            var from = Math.Min(MinuteOf(use.From) + 1, use.Until is null ? Minute : int.MaxValue);
            var until =
                use.Until is { } end ? MinuteOf(end)
                : flowsFromNow($"J{use.Source[1..]}") ? int.MaxValue
                : Minute;
            var factors = Enumerable
                .Range(0, Minute + minutesAhead + 2)
                .Select(minute => minute >= from && minute < until ? 1.0 : 0);
            lines.Add(FormattableString.Invariant($"[JUNCTIONS]|D{index} -100 {use.FlowLpm / 60} P{index}"));
            lines.Add($"[PIPES]|Stub{index} J{use.Source[1..]} D{index} 1 1000 140");
            lines.Add($"[PATTERNS]|{Pattern($"P{index}", factors)}");
        }

        return new HydraulicModel(Models.Read(string.Join('|', lines)));
    }

    /// <summary>A river parts the town, and its eastern end is off the map.</summary>
    private static StreetNetwork StreetsOf(bool hasBridge)
    {
        Way[] banks =
        [
            Sketch.Road((-200, 5), (320, 5), (320, 300)),
            Sketch.Line(WayKind.Water, (330.5, -999), (330.5, 999)),
            Sketch.Road((340, 300), (340, 5), (700, 5)),
        ];
        return new StreetNetwork(hasBridge ? [.. banks, Sketch.Road((320, 300), (340, 300))] : banks);
    }

    private static int MinuteOf(DateTimeOffset instant) => (int)(instant - PlanningTown.Midnight).TotalMinutes;

    private static string Pattern(string id, IEnumerable<double> factors) =>
        $"{id} {string.Join(' ', factors.Select(factor => factor.ToString(CultureInfo.InvariantCulture)))}";
}
