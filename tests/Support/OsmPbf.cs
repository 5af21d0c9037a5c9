using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;

namespace HydrantDispatch.Tests.Support;

/// <summary>Writes OpenStreetMap PBF with OsmSharp's writer, which shares no code with our reading of it.</summary>
internal static class OsmPbf
{
    public static byte[] Of(IEnumerable<OsmGeo> elements)
    {
        using var bytes = new MemoryStream();
        var target = new PBFOsmStreamTarget(bytes, compress: true);
        target.RegisterSource(elements.Select(WithHistory));
        target.Pull();
        return bytes.ToArray();
    }

    public static byte[] OfXml(string xml)
    {
        using var source = new XmlOsmStreamSource(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(xml)));
        return Of(source);
    }

    /// <summary>The writer wants it all.</summary>
    private static OsmGeo WithHistory(OsmGeo element)
    {
        element.Tags ??= new TagsCollection();
        element.ChangeSetId = 1;
        element.UserId = 1;
        element.Version = 1;
        element.UserName = "";
        element.TimeStamp = DateTime.UnixEpoch;
        return element;
    }
}
