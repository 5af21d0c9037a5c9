using System.Text;
using System.Xml;
using System.Xml.Linq;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Files;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents.Cap;

/// <summary>Finds the one alert in a body. A document type is refused, so nothing is expanded or fetched.</summary>
internal static class CapXml
{
    /// <summary>Versions 1.1 and 1.2 agree in everything that is read here.</summary>
    private const string Namespace = "urn:oasis:names:tc:emergency:cap:1.";

    /// <summary>An alert has four levels, and an envelope or a signature adds a few.</summary>
    private const int Deepest = 32;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
    };

    /// <param name="charset">From the request's header. Without one, the XML says its own.</param>
    /// <exception cref="InvalidMessageException">It is not XML, or holds no alert or several.</exception>
    public static XElement FindAlert(byte[] body, string? charset)
    {
        var alerts = Load(body, charset).Descendants().Where(IsAlert).ToList();
        return alerts switch
        {
            [var alert] => alert,
            [] => throw Invalid($"the XML holds no alert in the namespace {Namespace}2"),
            _ => throw Invalid($"the XML holds {alerts.Count} alerts; send each by itself"),
        };
    }

    public static IEnumerable<XElement> All(this XElement parent, string name) =>
        parent.Elements(parent.Name.Namespace + name);

    /// <summary>Null where the element is absent or blank.</summary>
    public static string? Text(this XElement parent, string name) =>
        parent.All(name).Select(child => child.Value.Trim()).FirstOrDefault(text => text.Length > 0);

    private static bool IsAlert(XElement element) =>
        element.Name.LocalName == "alert" && element.Name.NamespaceName.StartsWith(Namespace, StringComparison.Ordinal);

    private static XDocument Load(byte[] body, string? charset)
    {
        try
        {
            using var measuring = Open(body, charset);
            while (measuring.Read())
            {
                if (measuring.Depth > Deepest)
                {
                    throw Invalid($"the XML is nested more than {Deepest} deep");
                }
            }

            using var loading = Open(body, charset);
            return XDocument.Load(loading);
        }
        catch (XmlException error) when (error.Message.Contains("DTD", StringComparison.Ordinal))
        {
            throw Invalid("the XML has a document type (DTD), which is not read");
        }
        catch (Exception error) when (error is XmlException or DecoderFallbackException)
        {
            throw Invalid($"the message is not valid XML: {error.Message}");
        }
    }

    /// <summary>A template often leaves a blank line before the declaration, where XML allows none.</summary>
    private static XmlReader Open(byte[] body, string? charset)
    {
        var blanks = Math.Max(body.AsSpan().IndexOfAnyExcept(" \t\r\n"u8), 0);
        var stream = new MemoryStream(body, blanks, body.Length - blanks);
        return charset is not null && Encodings.Find(charset) is { } encoding
            ? XmlReader.Create(new StreamReader(stream, encoding), Settings)
            : XmlReader.Create(stream, Settings);
    }

    private static InvalidMessageException Invalid(string cause) => new([new FieldError(null, cause)]);
}
