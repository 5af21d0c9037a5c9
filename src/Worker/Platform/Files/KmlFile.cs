using System.Net;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// KML, as My Maps, Google Earth and GIS programs write it. A placemark's folders, name and data become columns.
/// </summary>
internal static partial class KmlFile
{
    private const int LongestFolderName = 100;

    public static Table Read(TextFile file, string place, Limits limits)
    {
        var features = new PropertyTable(limits);
        var folders = new Dictionary<XmlPart, string>();
        var linksToWeb = false;
        foreach (var record in XmlFile.Records(file.Text, place, "Placemark", "NetworkLink", "Style", "StyleMap"))
        {
            if (record is { Name: "Placemark", Parent: { } parent })
            {
                var folder = folders.GetValueOrDefault(parent) ?? (folders[parent] = FoldersOf(parent));
                features.Add(record.Line, PropertiesOf(record, folder), KmlShape.Read(record));
            }

            linksToWeb |= record.Name == "NetworkLink" && record.Descendants().Any(IsWebAddress);
        }

        const string Link =
            "links to a map on the web, which is not fetched. "
            + "In My Maps, export it again without \"Keep data up to date with network link KML\"";
        if (linksToWeb && features.RowCount == 0)
        {
            throw new UserException($"{place}: the file only {Link}");
        }

        return features.ToTable($"KML, {file.Encoding.WebName}").WithDoubt(linksToWeb ? $"the file also {Link}" : null);
    }

    private static bool IsWebAddress(XmlPart part) =>
        part.Name == "href" && part.Text.TrimStart().StartsWith("http", StringComparison.OrdinalIgnoreCase);

    /// <summary>One layer exported alone has no folder, and gives its name to the document.</summary>
    private static string FoldersOf(XmlPart innermost)
    {
        var names = new List<string>();
        for (var part = innermost; part is not null; part = part.Parent)
        {
            var isWholeMap = part.Parent?.Parent is null && part.Name == "Document" && part != innermost;
            var name = part.Child("name")?.Text.Trim() ?? "";
            if (!isWholeMap && name.Length > 0)
            {
                names.Insert(0, name[..Math.Min(name.Length, LongestFolderName)]);
            }
        }

        return string.Join(Table.FolderSeparator, names);
    }

    private static IEnumerable<(string Name, string Value)> PropertiesOf(XmlPart placemark, string folder)
    {
        var description = placemark.Child("description")?.Text ?? "";
        var data = (placemark.Child("ExtendedData")?.Descendants() ?? [])
            .Where(part => part.Name is "Data" or "SimpleData")
            .Select(part => (part.Attribute("name") ?? "", (part.Child("value") ?? part).Text))
            .ToList();
        var inDescription = PairsIn(description);

        // My Maps repeats all the data in the description, and ArcGIS puts it nowhere else.
        var isOnlyData = inDescription.Count > 1 || (inDescription.Count == 1 && data.Count > 0);
        return
        [
            (Table.FolderColumn, folder),
            ("name", placemark.Child("name")?.Text ?? ""),
            ("address", placemark.Child("address")?.Text ?? ""),
            .. data.Count > 0 || !isOnlyData ? data : inDescription,
            ("description", isOnlyData ? Remainder(description) : PlainText(description)),
        ];
    }

    /// <summary>The rows of a table of two columns, or lines such as "Status: working".</summary>
    private static List<(string, string)> PairsIn(string description)
    {
        var isTable = description.Contains("</td>", StringComparison.OrdinalIgnoreCase);
        var pairs = isTable ? TableRow().Matches(description) : LabelledLine().Matches(PlainText(description));
        return [.. pairs.Select(pair => (PlainText(pair.Groups["name"].Value), PlainText(pair.Groups["value"].Value)))];
    }

    /// <summary>What a description says besides its pairs.</summary>
    private static string Remainder(string description) =>
        LabelledLine().Replace(PlainText(TableRow().Replace(description, "")), "");

    private static string PlainText(string html)
    {
        var lines = LineBreak().Replace(html, "\n");
        return WebUtility.HtmlDecode(Markup().Replace(lines, "")).Trim();
    }

    [GeneratedRegex(
        @"<tr[^<>]*>\s*<t[dh][^<>]*>(<b>)?(?<name>[^<]{1,60})(</b>)?</t[dh]>\s*<td[^<>]*>(?<value>[^<]*)</td>\s*</tr>",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TableRow();

    [GeneratedRegex(@"^(?<name>[^\d\n:：][^\n:：]{0,39})[:：](?!//)(?<value>.*)$", RegexOptions.Multiline)]
    private static partial Regex LabelledLine();

    [GeneratedRegex(@"<(br|/p|/div|/tr)\s?/?>", RegexOptions.IgnoreCase)]
    private static partial Regex LineBreak();

    [GeneratedRegex(@"<script[^<>]*>[^<]*|</?[a-z!][^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();
}
