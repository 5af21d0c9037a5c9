using System.Text.Json;
using System.Xml.Linq;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents.Cap;

/// <summary>
/// What an alert's info blocks say of a fire. CAP has no field for trucks or flows, so those are taken from parameters
/// that are named as the fields of a report.
/// </summary>
internal sealed class CapFire
{
    private static readonly string[] WordsForFire = ["fire", "火災", "火事"];

    private readonly List<XElement> _infos;

    public CapFire(XElement alert)
    {
        var infos = alert.All("info").ToList();
        _infos = infos.FindAll(IsAboutFire);
        SaysNothing = infos.Count == 0;
        Area = CapArea.Of(Areas);
    }

    /// <summary>It has no info block at all, as an update need not.</summary>
    public bool SaysNothing { get; }

    public bool IsFire => _infos.Count > 0;

    public bool HasArea => Areas.Any();

    public CapArea Area { get; }

    private IEnumerable<XElement> Areas => _infos.SelectMany(info => info.All("area"));

    /// <summary>
    /// The body of the <c>incident-reported</c> message that says the same, so that both are checked by one set of
    /// rules. What the alert leaves out is as in the earlier report.
    /// </summary>
    public byte[] AsMessage(string incidentId, IncidentReported? earlier)
    {
        var listed = earlier?.Trucks.Where(truck => truck.AddedFor is null);
        var message = new
        {
            incidentId,
            location = HasArea ? Area.Centre : earlier?.Location,
            address = Parameter("address") ?? Parameter("location") ?? AreaName() ?? earlier?.Address,
            fireType = Parameter("fireType") ?? EventName() ?? earlier?.FireType,
            trucks = Parameter("trucks") is { } list ? Trucks(list) : listed,
            hydrantCount = (object?)Parameter("hydrantCount") ?? earlier?.HydrantCount,
            flowLpm = (object?)Parameter("flowLpm") ?? earlier?.FlowLpm,
        };
        return JsonSerializer.SerializeToUtf8Bytes(message, MessageJson.Options);
    }

    /// <summary>Some dispatch systems file every call under one category, such as Safety.</summary>
    private static bool IsAboutFire(XElement info)
    {
        var categories = info.All("category").Select(category => category.Value.Trim()).ToList();
        bool Is(string category) => categories.Contains(category, StringComparer.OrdinalIgnoreCase);

        var name = info.Text("event") ?? "";
        var namesFire = Array.Exists(WordsForFire, word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        return Is("Fire") || (namesFire && !Is("Met"));
    }

    private static IEnumerable<Truck> Trucks(string list) =>
        list.Split([',', '、'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .Select(truckId => new Truck { TruckId = truckId });

    private string? AreaName() => Areas.Select(area => area.Text("areaDesc")).FirstOrDefault(name => name is not null);

    /// <summary>One too long to be a type of fire is passed over, since no fire is refused for its wording.</summary>
    private string? EventName() =>
        _infos.Select(info => info.Text("event")).FirstOrDefault(name => name?.Length <= Fields.LongestId);

    private string? Parameter(string name)
    {
        var parameters = _infos.SelectMany(info => info.All("parameter"));
        var named = parameters.Where(one => name.Equals(one.Text("valueName"), StringComparison.OrdinalIgnoreCase));
        return named.Select(one => one.Text("value")).FirstOrDefault(value => value is not null);
    }
}
