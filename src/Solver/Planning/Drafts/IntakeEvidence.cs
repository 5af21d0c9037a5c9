using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>Holds what crews read at their pumps against the model.</summary>
internal static class IntakeEvidence
{
    /// <summary>
    /// Gives a draft the readings that are far below the model. A hydrant's latest is the one that counts.
    /// </summary>
    public static void Weigh(Fireground ground, PlanDraft draft)
    {
        foreach (var earlier in draft.Previous?.Basis.LowIntakes ?? [])
        {
            var renamed = draft.Known!.Held.GetValueOrDefault(earlier.HydrantId)?.Id;
            draft.LowIntakes.Add(earlier with { HydrantId = renamed ?? earlier.HydrantId });
        }

        foreach (var report in draft.Heard.Where(report => report.IntakePressureM is not null))
        {
            var crew = draft.Crews.Find(crew => crew.TruckId == report.TruckId && crew.Id == report.SourceId);
            if (crew is { IsTaken: true, Trouble: null })
            {
                Weigh(ground, draft, crew, report);
            }
        }
    }

    /// <summary>The losses that a draft's readings show, each with its network.</summary>
    public static List<(Mains Mains, HiddenLoss Loss)> LossesOf(Fireground ground, PlanDraft draft)
    {
        List<(Mains, HiddenLoss)> losses = [];
        foreach (var (hydrantId, _, belowModelM, flowLpm) in draft.LowIntakes)
        {
            var network = ground.UsableNetworks.FirstOrDefault(one => one.NodeOfHydrant.ContainsKey(hydrantId));
            if (network is not null)
            {
                var measured = new FireDraw(hydrantId, network.Mains, network.NodeOfHydrant[hydrantId], flowLpm, 0);
                losses.Add((network.Mains, new HiddenLoss(measured) { MissingM = belowModelM, AtFlowLpm = flowLpm }));
            }
        }

        return losses;
    }

    private static void Weigh(Fireground ground, PlanDraft draft, Crew crew, CrewReport report)
    {
        var draw = ground.DrawOf(draft, crew);
        if (!draw.IsCheckable)
        {
            return;
        }

        // Where crews say what they take, those that have not said so are not yet drawing.
        var mains = draw.Mains!;
        FireDraw[] others = [.. ground.Draws().Where(other => other.TakenBy is not null && other != draw)];
        var isDrawing = report.FlowLpm != 0;
        var all = ground.Forecast(mains, isDrawing ? [.. others, draw] : others);
        if (all.PressureM(draw) is not { } predictedM)
        {
            return;
        }

        var intakeM = report.IntakePressureM!.Value;
        var belowModelM = predictedM - (isDrawing ? ground.BranchLossM(draft, crew) : 0) - intakeM;
        draft.LowIntakes.RemoveAll(low => low.HydrantId == crew.Id);
        if (belowModelM > draft.Policy.IntakeToleranceM)
        {
            var own = ground.DrawsOf(draft).Where(other => other.TakenBy is not null && other.Mains == mains);
            var nearbyLpm = Math.Ceiling(new HiddenLoss(draw).FlowThrough(own));
            draft.LowIntakes.Add(new LowIntake(crew.Id, intakeM, Pressures.Rounded(belowModelM), nearbyLpm));
        }

        // A reading with no flow beside it may have been taken before the water ran.
        if (report.FlowLpm > 0 && ground.Forecast(mains, [draw]).PressureM(draw) is { } aloneM)
        {
            var lostToOthersM = aloneM - predictedM;
            draft.Tests.Add(new IntakeTest(crew.Id, report.At, draw.FlowLpm, intakeM + lostToOthersM));
        }
    }
}
