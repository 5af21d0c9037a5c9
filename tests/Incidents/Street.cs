using System.Globalization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Incidents;

/// <summary>
/// One street, in metres east of the usual fire. H47 stands high at the end of a thin main that H49 and H48 share, so
/// it can flow only without them. H51, H45 and H60 are on the trunk. At 2 km are a small cistern, a hydrant far from
/// any pipe, and H90 on the trunk's end.
/// </summary>
public sealed class Street : IAsyncLifetime
{
    private static readonly (string Id, double East, double ElevationM)[] Junctions =
    [
        ("H47", 10, 20),
        ("H51", 20, 0),
        ("H49", 40, 0),
        ("H48", 60, 0),
        ("H45", 120, 0),
        ("H60", 560, 0),
        ("H90", 2100, 0),
    ];

    /// <summary>The street tells the published method's story, in which H47 is taken on a thin margin.</summary>
    public static (string, string) PublishedMethod => ("Policy__PreferSureSources", "false");

    internal Deployment Service { get; private set; } = null!;

    public static string Csv =>
        "id,kind,lat,lon,node,volume_m3\n"
        + string.Concat(Junctions.Select(junction => Row(junction.Id, "hydrant", At(junction.East), junction.Id, "")))
        + Row("Cistern", "cistern", At(2050), "", "20")
        + Row("Loose", "hydrant", At(2000, 45), "", "");

    public static string Inp(double headM = 45) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"""
            [OPTIONS]
            Units LPS
            [RESERVOIRS]
            R {headM}
            [JUNCTIONS]
            {string.Join(
                '\n',
                Junctions.Select(junction => FormattableString.Invariant($"{junction.Id} {junction.ElevationM}"))
            )}
            [PIPES]
            Feed R H51 300 300 110
            Trunk H51 H45 200 300 110
            Onward H45 H60 440 300 110
            Last H60 H90 1540 300 110
            Thin H51 H49 100 100 110
            Thinner H49 H48 30 100 110
            Climb H48 H47 30 100 110
            [COORDINATES]
            {string.Join(
                '\n',
                Junctions.Append((Id: "R", East: -280, ElevationM: 0)).Select(node =>
                    FormattableString.Invariant($"{node.Id} {At(node.East).Lon} {At(node.East).Lat}")
                )
            )}
            """
        );

    public static GeoPoint At(double eastM, double northM = 0) =>
        new(35 + (northM / Geodesy.DegreeAt(35).NorthM), 137 + (eastM / Geodesy.DegreeAt(35).EastM));

    /// <summary>Trucks T1, T2 and so on, which stand ever further west.</summary>
    public static IncidentReported Fire(int trucks, double eastM = 0, string? id = null) =>
        new()
        {
            IncidentId = id ?? Guid.NewGuid().ToString(),
            Location = At(eastM),
            Trucks =
            [
                .. Enumerable
                    .Range(1, trucks)
                    .Select(number => new Truck
                    {
                        TruckId = $"T{number}",
                        Location = At(-100 * number, 50 * number * number),
                    }),
            ],
        };

    internal static async Task<Deployment> DeployAsync(int workers = 1, params (string, string)[] settings)
    {
        var service = await Deployment.CreateAsync([PublishedMethod, .. settings]);
        await service.ImportNetworkAsync(Inp());
        await service.ImportHydrantsAsync(Csv);
        await service.StartWorkersAsync(workers);
        return service;
    }

    public async Task InitializeAsync() =>
        Service = await DeployAsync(1, ("Policy__HydrantCountByFireType__vehicle", "1"));

    public async Task DisposeAsync() => await Service.DisposeAsync();

    /// <summary>Closes every incident and forgets every outage.</summary>
    public async Task ClearAsync()
    {
        await Service.QueryAsync<int>("DELETE FROM source_status; DELETE FROM pipe_status");
        await Task.WhenAll(
            (await Service.QueryAsync<string>("SELECT id FROM incident WHERE status <> 'released'")).Select(
                Service.Client.CloseAsync
            )
        );
    }

    private static string Row(string id, string kind, GeoPoint place, string node, string volume) =>
        FormattableString.Invariant($"{id},{kind},{place.Lat},{place.Lon},{node},{volume}\n");
}

internal static class Plans
{
    public static string[] Sources(this HydrantsAssigned plan) =>
        [.. plan.Assignments.Select(order => order.HydrantId)];

    public static string? TruckAt(this HydrantsAssigned plan, string source) =>
        plan.Assignments.Single(order => order.HydrantId == source).TruckId;

    public static string Why(this HydrantsAssigned plan, string source) =>
        plan.Skipped.Single(skipped => skipped.HydrantId == source).Reason;

    public static PlanWarning Warning(this HydrantsAssigned plan, string code) =>
        Assert.Single(plan.Warnings, warning => warning.Code == code);
}
