using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents.Cap;

internal enum CapStatus
{
    Actual,
    Exercise,
    System,
    Test,
    Draft,
}

internal enum CapType
{
    Alert,
    Update,
    Cancel,
    Ack,
    Error,
}

/// <summary>What tells one CAP message from every other.</summary>
internal sealed record CapId(string Sender, string Identifier, DateTimeOffset Sent);

/// <summary>The outer block of a CAP message: which it is, what it does, and which incident it belongs to.</summary>
/// <param name="Incident">The first that it names, if it names any.</param>
/// <param name="References">The earlier messages that it updates or cancels, oldest first.</param>
internal sealed partial record CapAlert(
    CapId Id,
    CapStatus Status,
    CapType Type,
    string? Incident,
    IReadOnlyList<CapId> References
)
{
    /// <exception cref="InvalidMessageException">Something that CAP requires is missing or wrong.</exception>
    public static CapAlert Read(XElement alert, TimeZoneInfo zone)
    {
        var names = (string[])["identifier", "sender", "sent", "status", "msgType"];
        var given = names.ToDictionary(name => name, alert.Text);
        given["incidents"] = FirstIncident(alert.Text("incidents"));
        return Parameters.Read(given, fields =>
        {
            fields.Require("sent");
            var sent = fields.Instant("sent", zone)?.ToUniversalTime() ?? default;
            return new CapAlert(
                new CapId(fields.Id("sender"), fields.Id("identifier"), sent),
                OneOf<CapStatus>(fields, "status"),
                OneOf<CapType>(fields, "msgType"),
                given["incidents"] is null ? null : fields.Id("incidents"),
                ReadReferences(alert.Text("references"), sent)
            );
        });
    }

    private static T OneOf<T>(Fields fields, string name)
        where T : struct, Enum
    {
        var text = fields.Id(name);
        var known = Array.Find(Enum.GetNames<T>(), value => value.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (known is null && text.Length > 0)
        {
            fields.Fail(name, $"must be one of {string.Join(", ", Enum.GetNames<T>())}, not '{text}'");
        }

        return known is null ? default : Enum.Parse<T>(known);
    }

    private static string? FirstIncident(string? list) =>
        list is null ? null : ListItem().Match(list).Groups["name"].Value;

    /// <summary>
    /// Each is "sender,identifier,sent". One whose time is missing or wrong still links, and is given this alert's.
    /// </summary>
    private static List<CapId> ReadReferences(string? list, DateTimeOffset sent)
    {
        List<CapId> references = [];
        foreach (var reference in list?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            var parts = reference.Split(',');
            if (parts.Length >= 2 && Array.TrueForAll(parts[..2], part => part.Length is > 0 and <= Fields.LongestId))
            {
                var hasTime = DateTimeOffset.TryParse(parts[^1], CultureInfo.InvariantCulture, out var time);
                references.Add(new CapId(parts[0], parts[1], hasTime ? time.ToUniversalTime() : sent));
            }
        }

        return [.. references.OrderBy(reference => reference.Sent)];
    }

    /// <summary>White space parts the names in a list, and a name that holds some is in quotes.</summary>
    [GeneratedRegex(
        """
            "(?<name>[^"]+)"|(?<name>\S+)
            """
    )]
    private static partial Regex ListItem();
}
