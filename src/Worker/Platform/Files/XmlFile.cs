using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>An XML element, named without its prefix.</summary>
internal sealed class XmlPart(string name, int line, XmlPart? parent)
{
    private StringBuilder? _text;

    public string Name => name;

    public int Line => line;

    public XmlPart? Parent => parent;

    public List<(string Name, string Value)> Attributes { get; } = [];

    public List<XmlPart> Children { get; } = [];

    public string Text => _text?.ToString() ?? "";

    public string? Attribute(string wanted) => Attributes.Find(attribute => attribute.Name == wanted).Value;

    public XmlPart? Child(string wanted) => Children.Find(child => child.Name == wanted);

    public IEnumerable<XmlPart> Descendants() => Children.SelectMany(child => child.Descendants().Prepend(child));

    public void Append(string text) => (_text ??= new StringBuilder()).Append(text);
}

/// <summary>
/// Reads XML a record at a time. A document type is refused, so no entity is expanded and nothing is fetched.
/// </summary>
internal static partial class XmlFile
{
    /// <summary>A title such as "&lt;Hydrants&gt;" above a list is not.</summary>
    public static bool IsXml(string text) => text.AsSpan().Trim() is ['<', '?' or '!', ..] or ['<', .., '>'];

    /// <summary>What the XML declaration calls the encoding, if it is a code page that is known.</summary>
    public static string? DeclaredCodePage(ReadOnlySpan<byte> bytes)
    {
        var start = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 200)]);
        var name = Declaration().Match(start).Groups["name"].Value;
        var isUnicode = name.StartsWith("utf", StringComparison.OrdinalIgnoreCase);
        return name.Length == 0 || isUnicode || Encodings.Find(name) is null ? null : name;
    }

    /// <summary>The name of the outermost element.</summary>
    public static string RootOf(string text) => FirstElement().Match(text).Groups["name"].Value;

    /// <summary>
    /// Each element with one of these names, whole. Its ancestors hold what came before it, except other records.
    /// </summary>
    public static IEnumerable<XmlPart> Records(string text, string place, params string[] names)
    {
        // Map programs write prefixes that they never declare.
        using var reader = new XmlTextReader(new StringReader(text.TrimStart()))
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            Namespaces = false,
            WhitespaceHandling = WhitespaceHandling.None,
        };
        var heldBeforeRecord = new Stack<int>();
        var held = 0;
        XmlPart? open = null;
        while (Read(reader, text, place))
        {
            var isClosing = reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement;
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                open?.Append(reader.Value);
            }
            else if (reader.NodeType == XmlNodeType.Element)
            {
                open = Open(reader, open);
                if (names.Contains(open.Name))
                {
                    heldBeforeRecord.Push(held);
                }
                else
                {
                    open.Parent?.Children.Add(open);
                }

                held++;
                CheckLimits(reader, held, place);
            }

            if (isClosing && open is not null)
            {
                if (names.Contains(open.Name))
                {
                    held = heldBeforeRecord.Pop();
                    yield return open;
                }

                open = open.Parent;
            }
        }
    }

    private static bool Read(XmlTextReader reader, string text, string place)
    {
        try
        {
            var found = reader.Read();

            // A text is parsed only when it is asked for, and may be the faulty part.
            _ = reader.Value;
            return found;
        }
        catch (XmlException error)
        {
            var cause = text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                ? "XML with a document type (<!DOCTYPE>) is not read; remove that declaration"
                : $"line {error.LineNumber} is not valid XML: {error.Message}";
            throw new UserException($"{place}: {cause}", error);
        }
    }

    private static XmlPart Open(XmlTextReader reader, XmlPart? parent)
    {
        var name = reader.Name[(reader.Name.LastIndexOf(':') + 1)..];
        var part = new XmlPart(name, reader.LineNumber, parent);
        while (reader.MoveToNextAttribute())
        {
            part.Attributes.Add((reader.Name, reader.Value));
        }

        reader.MoveToElement();
        return part;
    }

    private static void CheckLimits(XmlTextReader reader, int held, string place)
    {
        if (reader.Depth >= Limits.MostNesting)
        {
            throw new UserException(
                $"{place}: line {reader.LineNumber} is nested deeper than the limit of {Limits.MostNesting} levels"
            );
        }

        if (held > Limits.MostXmlElementsHeld)
        {
            throw new UserException(
                $"{place}: line {reader.LineNumber}: one feature, with what stands around the features, "
                    + $"has more than the limit of {Limits.MostXmlElementsHeld:N0} XML elements"
            );
        }
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["'](?<name>[^"']+)""")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^(?>\s|<!--(?s:.*?)-->|<[?!][^>]*>|\]>)*<(\w+:)?(?<name>\w+)")]
    private static partial Regex FirstElement();
}
