using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Drafts;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>A crew, with what its plan now tells it.</summary>
internal sealed record Order(Crew Crew, Assignment Assignment)
{
    public string Truck => Assignment.TruckId ?? "The crew";

    public PlanWarning Warning(string code, string message) =>
        new(code, message) { HydrantId = Crew.Id, TruckId = Assignment.TruckId };
}

/// <summary>
/// What must be said to one crew: that it has to move, to draw less, or to beware of what it has taken.
/// </summary>
internal sealed class CrewWarnings(Fireground ground)
{
    /// <summary>A version that is overtaken sooner than this may never have been read.</summary>
    private static readonly TimeSpan ReadingTime = TimeSpan.FromMinutes(1);

    private readonly ILookup<string, (PlanDraft Draft, Crew Crew)> _takers = ground
        .Drafts.SelectMany(
            draft => draft.Crews.Where(crew => crew.IsTaken),
            (draft, crew) => (Draft: draft, Crew: crew)
        )
        .ToLookup(taker => taker.Crew.Id);

    public IEnumerable<PlanWarning> For(PlanDraft draft, List<Order> orders, IReadOnlyList<SkippedSource> skipped)
    {
        PlanWarning?[] warnings =
        [
            .. draft
                .FormerOrders.Where(former => !draft.Keeps(former))
                .Select(former => Withdrawal(draft, former, skipped)),
            .. UnreadWithdrawals(draft, orders),
            .. orders.Select(order => TakenUnsafe(draft, order, orders)),
            .. orders.Select(order => ReducedFlow(draft, order, orders)),
            .. orders.Select(order => LayWarnings.LongLay(draft, order)),
            .. orders.Select(order => TakenTwice(draft, order)),
            .. TakenUnknown(draft),
            .. draft.LowIntakes.Select(LowIntake),
        ];
        return warnings.OfType<PlanWarning>();
    }

    private static PlanWarning? ReducedFlow(PlanDraft draft, Order order, List<Order> orders)
    {
        var crew = order.Crew;
        if (!crew.IsReduced)
        {
            return null;
        }

        var why = crew.LoweredFor is null
            ? "the mains cannot be relied on for more"
            : $"incident {crew.LoweredFor} needs the rest";
        var message =
            $"{order.Truck} must draw no more than {crew.FlowLpm:#,0} L/min from {crew.Id}, "
            + $"not {crew.WantedLpm:#,0}: {why}.{Relief(draft, order, orders)}";
        return order.Warning(WarningCodes.ReducedFlow, message) with
        {
            FlowLpm = crew.FlowLpm,
            OtherIncidentId = crew.LoweredFor,
        };
    }

    private static PlanWarning? TakenUnsafe(PlanDraft draft, Order order, List<Order> orders)
    {
        var crew = order.Crew;
        var what = crew.Trouble switch
        {
            Trouble.OutOfService => "has since been reported unusable",
            Trouble.Dry => "is cut off from every supply",
            Trouble.NoPressure => $"cannot keep {draft.Policy.ThresholdM:0.#} m at any flow",
            _ => crew.IsTaken && crew.Source.MinutesAt(crew.FlowLpm) <= 0 ? "should be empty by now" : null,
        };
        var message = $"{order.Truck} is on {crew.Id}, which {what}.{Relief(draft, order, orders)}";
        return what is null ? null : order.Warning(WarningCodes.TakenUnsafe, message);
    }

    /// <summary>Names the sources that are held ready for a crew whose own will not serve.</summary>
    private static string Relief(PlanDraft draft, Order order, List<Order> orders)
    {
        var spare = orders.Where(other => other.Assignment.TruckId is null).Select(other => other.Crew.Id).ToList();
        return draft.IsStranded(order.Crew) && spare.Count > 0 ? $" It can move to {string.Join(" or ", spare)}." : "";
    }

    /// <summary>It stands until that truck says something else.</summary>
    private static IEnumerable<PlanWarning> TakenUnknown(PlanDraft draft)
    {
        var earlier = draft.Previous?.Warnings.Where(warning => warning.Code == WarningCodes.TakenUnknown) ?? [];
        var standing = earlier.ExceptBy(draft.Heard.Select(report => report.TruckId), warning => warning.TruckId);
        var latest = draft.Heard.GroupBy(report => report.TruckId).Select(reports => reports.Last());
        var unknown = latest.Where(report => report is { SourceId: not null, Source: null });
        return standing.Concat(unknown.Select(TakenUnknown));
    }

    private static PlanWarning TakenUnknown(CrewReport report)
    {
        var message =
            $"{report.TruckId} says that it is on {report.SourceId}, which no list has. "
            + "That source is NOT checked, and its draw is not counted.";
        return new PlanWarning(WarningCodes.TakenUnknown, message)
        {
            HydrantId = report.SourceId,
            TruckId = report.TruckId,
        };
    }

    private static PlanWarning LowIntake(LowIntake low)
    {
        var message =
            $"The intake at {low.HydrantId} read {low.IntakePressureM:0.0} m, "
            + $"which is {low.BelowModelM:0.0} m below the model. This plan's pressures allow for that.";
        return new PlanWarning(WarningCodes.LowIntake, message) { HydrantId = low.HydrantId };
    }

    private PlanWarning? TakenTwice(PlanDraft draft, Order order)
    {
        var (otherDraft, other) = _takers[order.Crew.Id].FirstOrDefault(taker => taker.Crew != order.Crew);
        if (other is null)
        {
            return null;
        }

        var message =
            $"{order.Truck} shares {order.Crew.Id} with {Describe(otherDraft, other, draft)}. Both draws are counted.";
        return order.Warning(WarningCodes.TakenTwice, message) with
        {
            OtherIncidentId = otherDraft == draft ? null : otherDraft.Id,
        };
    }

    private static string Describe(PlanDraft incident, Crew taker, PlanDraft reader) =>
        incident == reader ? taker.TruckId! : $"{taker.TruckId} of incident {incident.Id}";

    private PlanWarning Withdrawal(PlanDraft draft, FormerOrder former, IReadOnlyList<SkippedSource> skipped)
    {
        var (order, candidate) = former;
        var (takerDraft, taker) = _takers[candidate?.Id ?? order.HydrantId].FirstOrDefault();
        var reason = skipped.FirstOrDefault(source => source.HydrantId == candidate?.Id)?.Because();
        var taken = taker is null ? null : $"{Describe(takerDraft, taker, draft)} has taken it";
        var why = taken ?? reason ?? "it is out of range, or no longer listed";
        var message = $"{order.TruckId ?? "The crew"} must leave {order.HydrantId}, because {why}.";
        return new PlanWarning(WarningCodes.SourceWithdrawn, message)
        {
            HydrantId = order.HydrantId,
            TruckId = order.TruckId,
            OtherIncidentId = takerDraft == draft ? null : takerDraft?.Id,
        };
    }

    /// <summary>One is not repeated to a crew that has its source back, or has since said where it is.</summary>
    private IEnumerable<PlanWarning> UnreadWithdrawals(PlanDraft draft, List<Order> orders)
    {
        bool IsMoot(PlanWarning withdrawal) =>
            orders.Exists(order =>
                (order.Assignment.TruckId == withdrawal.TruckId && order.Crew.IsTaken)
                || (order.Crew.Id == withdrawal.HydrantId && !order.Crew.IsTaken)
            );

        var isRecent = ground.Snapshot.Now.UtcDateTime - draft.Previous?.IssuedAt < ReadingTime;
        var earlier = isRecent && !draft.IsReported ? draft.Previous!.Warnings : [];
        return earlier.Where(warning => warning.Code == WarningCodes.SourceWithdrawn && !IsMoot(warning));
    }
}
