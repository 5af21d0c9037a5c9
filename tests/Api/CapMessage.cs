using System.Net.Http.Headers;
using System.Text;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Api;

/// <summary>A CAP message about a fire in the <see cref="Street"/>.</summary>
internal sealed record CapMessage(string Identifier, int Minute = 0)
{
    public string Sender { get; init; } = "cad@example.org";

    public string Status { get; init; } = "Actual";

    public string Type { get; init; } = "Alert";

    public string Links { get; init; } = "";

    public string Category { get; init; } = "Fire";

    public string Event { get; init; } = "Structure fire";

    public string? Shapes { get; init; } = Circle(0);

    public string Trucks { get; init; } = "T1";

    public string Sent => $"2026-12-21T09:{Minute:00}:00+09:00";

    public string Xml =>
        $"""
            <alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
              <identifier>{Identifier}</identifier><sender>{Sender}</sender><sent>{Sent}</sent>
              <status>{Status}</status><msgType>{Type}</msgType><scope>Private</scope>{Links}
              {(Type == "Cancel" ? "" : Info)}
            </alert>
            """;

    private string Info =>
        $"""
            <info>
              <category>{Category}</category><event>{Event}</event>
              <urgency>Immediate</urgency><severity>Severe</severity><certainty>Observed</certainty>
              <parameter><valueName>Trucks</valueName><value>{Trucks}</value></parameter>
              {(Shapes is null ? "" : $"<area><areaDesc>桜町3-2</areaDesc>{Shapes}</area>")}
            </info>
            """;

    public static string Circle(double eastM, double radiusKm = 0) =>
        FormattableString.Invariant($"<circle>{Street.At(eastM).Lat},{Street.At(eastM).Lon} {radiusKm}</circle>");

    public static HttpContent Content(byte[] bytes, string type = "application/cap+xml") =>
        new ByteArrayContent(bytes) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };

    public static HttpContent Content(string xml) => Content(Encoding.UTF8.GetBytes(xml));

    /// <summary>A message that refers to this one alone.</summary>
    public CapMessage Then(string type, int minute) =>
        this with
        {
            Identifier = $"{Identifier}+",
            Minute = minute,
            Type = type,
            Links = $"<references>{Sender},{Identifier},{Sent}</references>",
        };
}
