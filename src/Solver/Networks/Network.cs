namespace HydrantDispatch.Solver.Networks;

/// <summary>
/// A water network in SI units. Immutable, so any number of threads can share one. Elements refer to
/// nodes and links by their index in <see cref="Nodes"/> and <see cref="Links"/>.
/// </summary>
public sealed record Network
{
    internal Network() { }

    public ImmutableArray<Node> Nodes { get; internal init; } = [];

    public ImmutableArray<Link> Links { get; internal init; } = [];

    public Timing Timing { get; init; } = new();

    internal Physics Physics { get; init; } = new();

    internal ImmutableArray<Control> Controls { get; init; } = [];

    internal ImmutableArray<Rule> Rules { get; init; } = [];

    /// <summary>The network with these links shut, whatever their controls say.</summary>
    public Network WithLinksShut(IReadOnlySet<string> ids)
    {
        bool IsFree(LinkAction action) => !ids.Contains(Links[action.Link].Id);
        Rule Restricted(Rule rule) =>
            rule with
            {
                Then = [.. rule.Then.Where(IsFree)],
                Else = [.. rule.Else.Where(IsFree)],
            };

        return this with
        {
            Links = [.. Links.Select(link => ids.Contains(link.Id) ? Shut(link) : link)],
            Controls = [.. Controls.Where(control => IsFree(control.Action))],
            Rules = [.. Rules.Select(Restricted)],
        };
    }

    /// <summary>
    /// The network with the timetable of its first day repeated every day, so that a look ahead from just before the
    /// day's end meets what the next day starts with. Nothing changes within the first day.
    /// </summary>
    internal Network WithDailyTimetable()
    {
        static bool IsOnFirstDay(Control control) => control is Control.AtTime { Daily: false, TimeS: < Timing.DayS };
        Control Daily(LinkAction action, long timeS) => new Control.AtTime(action, Timing.ClockAt(timeS), Daily: true);

        var timed = Controls.Where(IsOnFirstDay).Select(control => control.Action.Link).Distinct();
        var restarts = timed.Select(link => Daily(new LinkAction(link, Links[link].Initial), 0));
        var repeated = Controls.Select(control =>
            IsOnFirstDay(control) ? Daily(control.Action, ((Control.AtTime)control).TimeS) : control
        );
        return this with { Controls = [.. restarts, .. repeated] };
    }

    /// <summary>
    /// The network for a run of so many days, in which the timetable starts again after the model's own whole days.
    /// </summary>
    public Network WithTimetableRepeatedFor(int days)
    {
        Control.AtTime[] timetable = [.. Controls.OfType<Control.AtTime>().Where(control => !control.Daily)];
        if (timetable.Length == 0)
        {
            return this;
        }

        var timetableDays = (timetable.Max(control => control.TimeS) + Timing.DayS - 1) / Timing.DayS;
        var periodS = Math.Max(Math.Max(Timing.WholeDays, timetableDays), 1) * Timing.DayS;
        var timed = timetable.Select(control => control.Action.Link).Distinct();
        var restarts = timed.Select(link => new Control.AtTime(new LinkAction(link, Links[link].Initial), 0, false));
        Control.AtTime[] period = [.. restarts, .. timetable];

        List<Control> repeats = [];
        for (var startS = periodS; startS <= (long)days * Timing.DayS; startS += periodS)
        {
            repeats.AddRange(period.Select(control => control with { TimeS = startS + control.TimeS }));
        }

        return this with
        {
            Controls = [.. Controls, .. repeats],
        };
    }

    /// <summary>The ids of the links that the model has shut, and that nothing in it ever opens.</summary>
    internal HashSet<string> LinksAlwaysShut()
    {
        var ruled = Rules.SelectMany(rule => rule.Then.Concat(rule.Else));
        var actions = Controls.Select(control => control.Action).Concat(ruled);
        var opened = actions.Where(action => !action.Operation.IsShut).Select(action => Links[action.Link].Id);
        var shut = Links.Where(link => link.StartsShut && link is not Pump { SpeedPattern: not null });
        return [.. shut.Select(link => link.Id).Except(opened)];
    }

    private static Link Shut(Link link) =>
        link switch
        {
            Pipe pipe => pipe with { Initial = Operation.Closed, HasCheckValve = false },
            Pump pump => pump with { Initial = Operation.Speed(0), SpeedPattern = null },
            _ => link with { Initial = Operation.Closed },
        };
}
