using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Api;

/// <summary>
/// The <see cref="Street"/> outside Japan after a nightly run, with a valve before H60 and H90, some addresses, ids
/// that are dots, and a cistern that its list gives as out of service.
/// </summary>
public sealed class ValvedStreet : IAsyncLifetime
{
    public const string Valve = "V-7";

    private static readonly Dictionary<string, string> Addresses = new()
    {
        ["H47"] = "柳原五丁目16番2号",
        ["H48"] = "柳原五丁目1番",
        ["H49"] = "青葉３−２−１ ｾﾝﾀｰ前",
        ["H60"] = "12 Große MÜHLENSTRASSE",
        ["H90"] = "100% Cotton_Mill",
    };

    internal Deployment Service { get; private set; } = null!;

    internal string Key { get; private set; } = "";

    internal ApiClient Api => new(Service.Workers[0], Key);

    public async Task InitializeAsync()
    {
        Service = await Deployment.CreateAsync(
            Street.PublishedMethod,
            ("Planning__TimeZone", "Asia/Tokyo"),
            ("Nightly__Article3", "false")
        );
        var inp = Street.Inp().Replace("Onward H45 H60 440 300 110\n", "", StringComparison.Ordinal);
        await Service.ImportNetworkAsync($"{inp}\n[VALVES]\n{Valve} H45 H60 300 TCV 0\n");

        var rows = Street.Csv.TrimEnd().Split('\n').Skip(1).Select(WithAddressAndStatus);
        await Service.ImportHydrantsAsync(
            $"id,kind,lat,lon,node,volume_m3,address,status\n{string.Join('\n', rows)}\n"
        );
        await Service.StartWorkersAsync();
        Key = await Service.CreateKeyAsync("desk", "write");
        await Service.RunAsync("precompute", "--wait");
    }

    public async Task DisposeAsync() => await Service.DisposeAsync();

    /// <summary>Forgets every incident and every reported outage.</summary>
    public async Task ClearAsync()
    {
        var open = await Service.QueryAsync<string>("SELECT id FROM incident WHERE status <> 'released'");
        await Task.WhenAll(open.Select(Service.Client.CloseAsync));
        await Service.QueryAsync<int>(
            "DELETE FROM incident; DELETE FROM source_status; DELETE FROM pipe_status; DELETE FROM status_change"
        );
    }

    private static string WithAddressAndStatus(string row)
    {
        var id = row.Split(',')[0];
        var listedAs = id switch
        {
            "H51" => "..",
            "Loose" => ".",
            _ => id,
        };
        var status = id == "Cistern" ? "out of service" : "in service";
        return $"{listedAs}{row[id.Length..]},{Addresses.GetValueOrDefault(id)},{status}";
    }
}
