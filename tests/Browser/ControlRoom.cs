using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Browser;

/// <summary>The sample town on a running worker, with a browser beside it.</summary>
public sealed class ControlRoom : IAsyncLifetime
{
    /// <summary>Ids that would run, or break a path, if anything took them for more than text.</summary>
    public const string Markup = "<img src=x onerror=alert(1)>/%41 #?&'\"火";

    /// <summary>North of the town, where one hydrant is known and no main is.</summary>
    public static readonly GeoPoint Hamlet = new(35.17, 137.03);

    public static readonly IncidentReported SampleFire = JsonSerializer.Deserialize<IncidentReported>(
        SampleTown.IncidentJson,
        MessageJson.Options
    )!;

    private Deployment? _service;
    private Chromium? _browser;

    internal Deployment Service => _service!;

    public string Key { get; private set; } = "";

    public async Task InitializeAsync()
    {
        var town = Town.Generate(SampleTown.Junctions, SampleTown.Seed);
        _service = await Deployment.CreateAsync();
        await Service.ImportNetworkAsync(town.Inp, Town.Crs);
        await Service.ImportHydrantsAsync(
            FormattableString.Invariant(
                $"{town.HydrantCsv}\"{Markup.Replace("\"", "\"\"", StringComparison.Ordinal)}\",hydrant,{Hamlet.Lat + 0.0004},{Hamlet.Lon},,,\n"
            )
        );
        await Service.ImportDistrictsAsync(town.DistrictGeoJson);
        Key = await NewKeyAsync("desk", "write");
        await Service.StartWorkersAsync();
        _browser = await Chromium.StartAsync();
    }

    public async Task<string> NewKeyAsync(string name, string role) =>
        (await Service.RunAsync("keys", "create", name, "--role", role)).Trim();

    internal async Task<Desk> SitDownAsync(string locale = "en", string? key = null, RunningWorker? worker = null)
    {
        var desk = new Desk(await _browser!.NewPageAsync(locale), (worker ?? Service.Workers[0]).Address, key ?? Key);
        await desk.SignInAsync();
        return desk;
    }

    internal async Task<Phone> PickUpPhoneAsync() => new(await _browser!.NewPageAsync());

    public async Task DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        await (_service?.DisposeAsync() ?? default);
    }
}

[CollectionDefinition(nameof(ControlRoom))]
public sealed class SharedControlRoom : ICollectionFixture<ControlRoom>;
