using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Api;

/// <summary>
/// The <see cref="Street"/> on two workers after a nightly run, with a district over its west end, awkward ids, and a
/// key of each role.
/// </summary>
public sealed class ServedStreet : IAsyncLifetime
{
    public const string AwkwardHydrant = "node/45 消火栓%2F+?#";
    public const string AwkwardPipe = "本管/1%2F";
    public const string District = "西/1 区";

    internal Deployment Service { get; private set; } = null!;

    internal string ReadKey { get; private set; } = "";

    internal ApiClient Reader => new(Service.Workers[0], ReadKey);

    internal ApiClient Writer { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Service = await Deployment.CreateAsync(
            Street.PublishedMethod,
            ("Planning__TimeZone", "Asia/Tokyo"),
            ("Map__BackgroundTileUrl", "https://tiles.example:8443/{z}/{x}/{y}.png")
        );
        await Service.ImportNetworkAsync(Street.Inp().Replace("Trunk", AwkwardPipe, StringComparison.Ordinal));
        await Service.ImportHydrantsAsync(
            Street.Csv.Replace("H45,hydrant", $"{AwkwardHydrant},hydrant", StringComparison.Ordinal)
        );
        await Service.ImportDistrictsAsync(
            $$$"""
            {"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"{{{District}}}","population":4000},
             "geometry":{"type":"Polygon","coordinates":[[[136.99,34.99],[137.01,34.99],[137.01,35.01],[136.99,35.01],[136.99,34.99]]]}}]}
            """
        );
        await Service.StartWorkersAsync(2);
        ReadKey = await Service.CreateKeyAsync("desk", "read");
        Writer = new ApiClient(Service.Workers[1], await Service.CreateKeyAsync("指令 1", "write"));
        await Service.RunAsync("precompute", "--wait");
    }

    public async Task DisposeAsync() => await Service.DisposeAsync();

    /// <summary>Forgets every incident and every outage.</summary>
    public async Task ClearAsync()
    {
        await Task.WhenAll(
            (await Service.QueryAsync<string>("SELECT id FROM incident WHERE status <> 'released'")).Select(
                Service.Client.CloseAsync
            )
        );
        await Service.QueryAsync<int>(
            """
            DELETE FROM incident; DELETE FROM source_status; DELETE FROM pipe_status; DELETE FROM status_change;
            DELETE FROM crew_report; DELETE FROM source_block; DELETE FROM incident_action;
            DELETE FROM rejected_report; DELETE FROM cap_alert; DELETE FROM truck_key
            """
        );
    }
}

[CollectionDefinition(nameof(ServedStreet))]
public sealed class SharingTheServedStreet : ICollectionFixture<ServedStreet>;

internal static class Keys
{
    public static async Task<string> CreateKeyAsync(this Deployment service, string name, string role) =>
        (await service.RunAsync("keys", "create", name, "--role", role)).TrimEnd();
}
