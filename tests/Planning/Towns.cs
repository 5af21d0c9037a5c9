using HydrantDispatch.Contracts;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Models that several tests share, in L/s and with '|' for a line end.</summary>
internal static class Towns
{
    public const string Day = "|[TIMES]|Duration 24";

    /// <summary>Any number of hydrants hold on it.</summary>
    public const string Trunk =
        "[RESERVOIRS]|R 50|[JUNCTIONS]|A 0|B 0|C 0|[PIPES]|RA R A 100 400 120|AB A B 100 400 120|BC B C 100 400 120";

    /// <summary>It bears one draw of 1,000 L/min, at about 25 m, and not two.</summary>
    public const string ThinMain = "[RESERVOIRS]|R 45|[JUNCTIONS]|A 0|B 0|[PIPES]|RA R A 320 100 110|AB A B 20 100 110";

    /// <summary>A tank of 120 m³ that is kept full, above a street that uses 14.4 m³ an hour.</summary>
    public const string FedTank =
        "[RESERVOIRS]|R 35.2|[TANKS]|T 30 4 0 4 6.18 0|[JUNCTIONS]|A 0 4|[PIPES]|Feed R T 200 100 110|Out T A 100 250 110"
        + "|[TIMES]|Hydraulic Timestep 0:05";

    public static string[] Codes(this HydrantsAssigned plan) => [.. plan.Warnings.Select(warning => warning.Code)];

    /// <summary>Each order as "truck source flow", with a star where the crew has taken it.</summary>
    public static string[] Orders(this HydrantsAssigned plan) =>
        [
            .. plan.Assignments.Select(order =>
                $"{order.TruckId ?? "-"} {order.HydrantId} {order.FlowLpm}{(order.Taken ? "*" : "")}"
            ),
        ];

    public static double? PressureAt(this HydrantsAssigned plan, string source) =>
        plan.Assignments.Single(order => order.HydrantId == source).PressureM;
}
