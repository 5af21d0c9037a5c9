using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A plan, for a person at a terminal.</summary>
internal static class PlanTable
{
    public static void Print(HydrantsAssigned plan)
    {
        var status = plan.Status.ToString().ToUpperInvariant();
        Output.Line($"Incident {plan.IncidentId}, version {plan.Version}: {status} ({Describe(plan.Basis)})");
        if (plan.Assignments.Count > 0)
        {
            string[] headings =
            [
                "truck",
                "source",
                "kind",
                ">distance m",
                ">hoses",
                ">L/min",
                ">pressure m",
                ">low m",
                ">gauge m",
            ];
            Output.Table(headings, plan.Assignments.Select(Cells));
        }

        var laid = plan.Assignments.Where(order => order.HoseLayM is not null).ToList();
        if (laid.Count > 0)
        {
            Output.Table(["lay from", ">length m", ">lines", ">climb m", ">pump m", "relays"], laid.Select(LayCells));
        }

        if (plan.Skipped.Count > 0)
        {
            Output.Table(["refused", ">distance m", "because"], plan.Skipped.Select(Cells));
        }

        foreach (var warning in plan.Warnings)
        {
            Output.Line($"Warning: {warning.Message}");
        }

        if (plan.UnassignedTruckIds.Count > 0)
        {
            Output.Line($"Without a source: {string.Join(", ", plan.UnassignedTruckIds)}");
        }
    }

    private static string Describe(PlanBasis basis)
    {
        var threshold = $"threshold {basis.ThresholdM:0.##} m";
        var networks = string.Join(", ", basis.Networks.Select(network => $"{network.Name} v{network.Version}"));
        if (basis.ModelTimeS is not { } timeS)
        {
            return threshold;
        }

        var calibrated = basis.CalibratedAt is null ? "" : $"; calibrated {basis.CalibratedAt:yyyy-MM-dd}";
        var measured = basis.MeasuredAt is null ? "" : $"; supply measured {basis.MeasuredAt:u}";
        return $"{threshold}; checked on {networks} at model time {TimeOption.Format(timeS)}{calibrated}{measured}";
    }

    private static string[] Cells(Assignment order)
    {
        var noPressure = order.Kind == SourceKind.Hydrant ? "NOT CHECKED" : "-";
        return
        [
            order.TruckId ?? "-",
            order.HydrantId,
            order.Kind.Name(),
            $"{order.DistanceToFireM}",
            $"{order.HoseCount}",
            $"{order.FlowLpm:#,0}",
            order.PressureM is null ? noPressure : $"{order.PressureM:0.00}",
            order.PressureLowM is null ? "-" : $"{order.PressureLowM:0.0}",
            order.GaugePressureM is null ? "-" : $"{order.GaugePressureM:0.0}",
        ];
    }

    private static string[] LayCells(Assignment order) =>
        [
            order.HydrantId,
            $"{order.HoseLayM}",
            $"{order.HoseLines}",
            order.ClimbM is null ? "not known" : $"{order.ClimbM}",
            $"{order.PumpPressureM}",
            order.Relays is null ? "-" : string.Join("; ", order.Relays.Select(Describe)),
        ];

    private static string Describe(RelayPump relay) =>
        $"{relay.TruckId ?? "NO TRUCK"} at {relay.FromSourceM} m, pumping {relay.PumpPressureM} m";

    private static string[] Cells(SkippedSource source) =>
        [source.HydrantId, $"{source.DistanceToFireM}", source.Because()];
}
