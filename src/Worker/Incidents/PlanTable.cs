using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Incidents.Planning;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A plan, for a person at a terminal.</summary>
internal static class PlanTable
{
    public static void Print(HydrantsAssigned plan)
    {
        var model = plan.Basis.ModelTimeS is { } timeS
            ? $"; checked on {string.Join(", ", plan.Basis.Networks.Select(network => $"{network.Name} v{network.Version}"))} at model time {TimeOption.Format(timeS)}"
            : "";
        Output.Line(
            $"Incident {plan.IncidentId}, version {plan.Version}: {plan.Status.ToString().ToUpperInvariant()} (threshold {plan.Basis.ThresholdM:0.##} m{model})"
        );
        PrintBody(plan.Assignments, plan.Skipped, plan.Warnings);
        if (plan.UnassignedTruckIds.Count > 0)
        {
            Output.Line($"Without a source: {string.Join(", ", plan.UnassignedTruckIds)}");
        }
    }

    public static void PrintBody(
        IReadOnlyList<Assignment> assignments,
        IReadOnlyList<SkippedSource> skipped,
        IEnumerable<PlanWarning> warnings
    )
    {
        if (assignments.Count > 0)
        {
            Output.Table(
                ["truck", "source", "kind", ">distance m", ">hoses", ">L/min", ">pressure m"],
                assignments.Select(order =>
                    new[]
                    {
                        order.TruckId ?? "-",
                        order.HydrantId,
                        order.Kind.Name(),
                        $"{order.DistanceToFireM}",
                        $"{order.HoseCount}",
                        $"{order.FlowLpm:#,0}",
                        order.PressureM is { } pressure ? $"{pressure:0.00}"
                        : order.Kind == SourceKind.Hydrant ? "NOT CHECKED"
                        : "-",
                    }
                )
            );
        }

        if (skipped.Count > 0)
        {
            Output.Table(
                ["refused", ">distance m", "because"],
                skipped.Select(source => new[] { source.HydrantId, $"{source.DistanceToFireM}", source.Because() })
            );
        }

        foreach (var warning in warnings)
        {
            Output.Line($"Warning: {warning.Message}");
        }
    }
}
