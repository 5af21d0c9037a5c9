using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>
/// Where the crews are when a decision begins: where their last plans put them, unless they have said otherwise.
/// </summary>
internal static class Muster
{
    public static void Take(IReadOnlyList<PlanDraft> drafts)
    {
        foreach (var draft in drafts)
        {
            Recall(draft);
            foreach (var report in draft.Heard)
            {
                Follow(draft, report);
            }
        }

        // Whoever was only promised a source that has been taken must find another.
        var takenIds = drafts.SelectMany(draft => draft.Crews).Where(crew => crew.IsTaken).Select(crew => crew.Id);
        var taken = takenIds.ToHashSet();
        foreach (var draft in drafts)
        {
            draft.Crews.RemoveAll(crew => !crew.IsTaken && taken.Contains(crew.Id));
            ReleaseSurplus(draft);
        }
    }

    /// <summary>
    /// Sources that no truck has go first, the farthest first. A truck's own goes only when a report asks for fewer.
    /// </summary>
    public static void ReleaseSurplus(PlanDraft draft)
    {
        var dispensable = draft.Crews.Where(crew => !crew.IsTaken && (crew.TruckId is null || draft.IsReported));
        var surplus = dispensable.OrderBy(crew => crew.TruckId is null).TakeLast(draft.Supplied - draft.Wanted);
        foreach (var crew in surplus.ToList())
        {
            draft.Crews.Remove(crew);
            draft.FormerOrders.RemoveAll(former => former.Candidate?.Id == crew.Id && !draft.IsReported);
        }
    }

    private static void Recall(PlanDraft draft)
    {
        foreach (var order in draft.Previous?.Assignments.Where(order => IsManned(draft, order)) ?? [])
        {
            var source = draft.Known!.Held.GetValueOrDefault(order.HydrantId);
            var former = new FormerOrder(order, source is null ? null : draft.Locate(source));
            draft.FormerOrders.Add(former);
            if (order.Taken)
            {
                draft.Crews.Add(RecallTaken(draft, former));
            }
            else if (CanStay(draft, former))
            {
                draft.Crews.Add(RecallPlanned(draft, former));
            }
        }
    }

    /// <summary>What the last plan gave to a truck that a revision has since dropped is free for any.</summary>
    private static bool IsManned(PlanDraft draft, Assignment order)
    {
        var wasListed = draft.Known!.Report?.Trucks.Any(truck => truck.TruckId == order.TruckId) == true;
        return !wasListed || draft.HasTruck(order.TruckId);
    }

    /// <summary>A long lay stands until the fire turns out to be somewhere else.</summary>
    private static bool CanStay(PlanDraft draft, FormerOrder former)
    {
        if (former.Candidate is not { } candidate || !draft.CanUse(candidate.Source))
        {
            return false;
        }

        if (!draft.HasFireMoved)
        {
            return candidate.DistanceM <= draft.Policy.ReachM() + 1;
        }

        return draft.IsInRange(candidate) && !draft.Ranking.IsDetoured(candidate);
    }

    private static Crew RecallPlanned(PlanDraft draft, FormerOrder former)
    {
        var order = former.Order;
        return new Crew(former.Candidate!, Math.Min(order.FlowLpm, draft.FlowLpm), draft.FlowLpm)
        {
            TruckId = order.TruckId,
            WasChecked = order.PressureM is not null,
            LoweredFor = WarningOn(draft, order, WarningCodes.ReducedFlow)?.OtherIncidentId,
            WouldMove = draft.FlowLpm > (order.WantedFlowLpm ?? order.FlowLpm),
        };
    }

    private static Crew RecallTaken(PlanDraft draft, FormerOrder former)
    {
        var order = former.Order;
        var unlisted = new WaterSource(order.HydrantId, order.Kind, order.Location) { Address = order.Address };
        var candidate = former.Candidate ?? draft.Locate(unlisted);
        var isFlowRevised = draft.Report.FlowLpm != draft.Known!.Report?.FlowLpm;
        var wantedLpm = isFlowRevised ? draft.FlowLpm : order.WantedFlowLpm ?? order.FlowLpm;
        var takenAt = new DateTimeOffset(order.TakenAt!.Value, TimeSpan.Zero);

        // Whether it has its pressure back is found out when flows are restored.
        var wasFailing =
            candidate.Source.Network is not null && WarningOn(draft, order, WarningCodes.TakenUnsafe) is not null;
        return new Crew(candidate, Math.Min(order.FlowLpm, wantedLpm), wantedLpm)
        {
            TruckId = order.TruckId,
            TakenAt = takenAt,
            LoweredFor = WarningOn(draft, order, WarningCodes.ReducedFlow)?.OtherIncidentId,
            Trouble = OutageSince(draft, candidate.Source, takenAt) ?? (wasFailing ? Trouble.NoPressure : null),
        };
    }

    private static void Follow(PlanDraft draft, CrewReport report)
    {
        // An id that no list has may be a slip for the very source that is held for this crew.
        if (report is { SourceId: not null, Source: null })
        {
            return;
        }

        var before = draft.Crews.Find(crew => crew.TruckId == report.TruckId);
        draft.Crews.RemoveAll(crew => crew == before);
        draft.FormerOrders.RemoveAll(former => former.Order.TruckId == report.TruckId);
        if (report.Source is { } source)
        {
            var ordered =
                before?.Id == source.Id ? before : draft.Crews.Find(crew => crew.Id == source.Id && !crew.IsTaken);
            draft.Crews.Add(Connect(draft, report, source, ordered));
        }
    }

    /// <param name="ordered">What the plan had on this source.</param>
    private static Crew Connect(PlanDraft draft, CrewReport report, WaterSource source, Crew? ordered)
    {
        var flowLpm = report.FlowLpm > 0 ? report.FlowLpm.Value : ordered?.FlowLpm ?? draft.FlowLpm;

        // A crew that keeps to a reduced flow still wants the whole. Any other wants what it draws.
        var isHeldBack = ordered is { IsReduced: true } && flowLpm < ordered.WantedLpm;
        var takenAt = ordered is { TakenAt: { } since, Trouble: null } ? since : report.At;
        return new Crew(draft.Locate(source), flowLpm, isHeldBack ? ordered!.WantedLpm : flowLpm)
        {
            TruckId = report.TruckId,
            TakenAt = takenAt,
            LoweredFor = isHeldBack ? ordered!.LoweredFor : null,
            Trouble = OutageSince(draft, source, takenAt),
        };
    }

    /// <summary>
    /// A crew that has connected to a source knows better than any earlier word that it cannot be used.
    /// </summary>
    private static Trouble? OutageSince(PlanDraft draft, WaterSource source, DateTimeOffset takenAt)
    {
        if (source.OnClosedPipe)
        {
            return Trouble.Dry;
        }

        var isBlocked = draft.Blocks.TryGetValue(source.Id, out var blockedAt) && blockedAt >= takenAt;
        return isBlocked || source.OutSince >= takenAt ? Trouble.OutOfService : null;
    }

    private static PlanWarning? WarningOn(PlanDraft draft, Assignment order, string code) =>
        draft.Previous!.Warnings.FirstOrDefault(warning =>
            warning.Code == code && warning.HydrantId == order.HydrantId && warning.TruckId == order.TruckId
        );
}
