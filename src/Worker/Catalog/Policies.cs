using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Catalog;

/// <summary>
/// The general policy, each district's own, and the local time zone. A wrong setting stops the program at its start.
/// </summary>
internal sealed class Policies
{
    private readonly Dictionary<string, Policy> _ofDistrict = new(StringComparer.OrdinalIgnoreCase);

    public Policies(IConfiguration settings)
    {
        var general = settings.GetSection("Policy");
        General = Read(general);
        foreach (var own in settings.GetSection("DistrictPolicy").GetChildren())
        {
            _ofDistrict[own.Key] = Read(general, own);
        }

        TimeZone = FindZone(settings["Planning:TimeZone"]);
    }

    public Policy General { get; }

    public bool DifferByDistrict => _ofDistrict.Count > 0;

    /// <summary>The zone of the models' clocks.</summary>
    public TimeZoneInfo TimeZone { get; }

    /// <summary>The greatest that a distance is in any district.</summary>
    public double Widest(Func<Policy, double> distanceM) => _ofDistrict.Values.Append(General).Max(distanceM);

    public Policy For(string? district) => _ofDistrict.GetValueOrDefault(district ?? "", General);

    private static TimeZoneInfo FindZone(string? name)
    {
        if (string.IsNullOrEmpty(name))
        {
            return TimeZoneInfo.Local;
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
            ? zone
            : throw new UserException(
                $"the setting Planning:TimeZone, '{name}', is not a time zone such as Asia/Tokyo"
            );
    }

    private static Policy Read(params IConfigurationSection[] layers)
    {
        var policy = Settings.Bind<Policy>(layers);
        foreach (var (fireType, count) in policy.HydrantCountByFireType)
        {
            if (count is < 1 or > Policy.MostSources)
            {
                var name = $"{layers[^1].Path}:HydrantCountByFireType:{fireType}";
                throw new UserException($"the setting {name} must be between 1 and {Policy.MostSources}");
            }
        }

        return policy;
    }
}
