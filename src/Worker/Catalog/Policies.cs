using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Catalog;

/// <summary>The general policy, each district's own, and the local time zone. A wrong setting stops the program at its start.</summary>
internal sealed class Policies
{
    private readonly Dictionary<string, Policy> _ofDistrict;

    public Policies(IConfiguration settings)
    {
        var general = settings.GetSection("Policy");
        General = Read(general);
        _ofDistrict = settings
            .GetSection("DistrictPolicy")
            .GetChildren()
            .ToDictionary(own => own.Key, own => Read(general, own), StringComparer.OrdinalIgnoreCase);

        var zone = settings["Planning:TimeZone"];
        TimeZone =
            string.IsNullOrEmpty(zone) ? TimeZoneInfo.Local
            : TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var found) ? found
            : throw new UserException(
                $"the setting Planning:TimeZone, '{zone}', is not a time zone such as Asia/Tokyo"
            );
    }

    public Policy General { get; }

    /// <summary>The zone of the models' clocks.</summary>
    public TimeZoneInfo TimeZone { get; }

    public Policy For(string? district) => _ofDistrict.GetValueOrDefault(district ?? "", General);

    public TimeOnly ClockAt(DateTimeOffset instant) =>
        TimeOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, TimeZone).DateTime);

    private static Policy Read(params IConfigurationSection[] layers)
    {
        var policy = Settings.Bind<Policy>(layers);
        return
            policy.HydrantCountByFireType.FirstOrDefault(count => count.Value is < 1 or > Policy.MostSources).Key
                is { } fireType
            ? throw new UserException(
                $"the setting {layers[^1].Path}:HydrantCountByFireType:{fireType} must be between 1 and {Policy.MostSources}"
            )
            : policy;
    }
}
