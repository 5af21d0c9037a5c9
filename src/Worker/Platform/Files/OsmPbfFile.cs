using System.Text;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using OsmSharp.IO.PBF;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// OpenStreetMap PBF. Most of a map is buildings, so relations are read first, then ways, then nodes, and each step
/// keeps only what is wanted or what the step before has named.
/// </summary>
internal sealed class OsmPbfFile(string place, OsmInterest interest, OsmElements elements)
{
    private readonly HashSet<long> _namedWays = [];
    private readonly HashSet<long> _namedNodes = [];
    private int _wantedCount;

    public static Table Read(byte[] bytes, string place, OsmInterest interest, Limits limits)
    {
        var elements = new OsmElements(limits, interest);
        try
        {
            new OsmPbfFile(place, interest, elements).ReadBlocks(PbfBlocks.Find(bytes, place));
        }
        catch (Exception error) when (error is not (UserException or OutOfMemoryException))
        {
            // On a damaged file the library throws whatever it trips over.
            throw new UserException($"{place}: the PBF file is damaged or cut short: {error.Message}", error);
        }

        return elements.ToTable("OpenStreetMap PBF, with features counted as lines", place);
    }

    /// <summary>Ids and positions are stored as differences from the one before.</summary>
    private static long[] RunningSums(List<long> differences)
    {
        var sums = new long[differences.Count];
        var sum = 0L;
        for (var index = 0; index < sums.Length; index++)
        {
            sum += differences[index];
            sums[index] = sum;
        }

        return sums;
    }

    private static string[] TextsOf(PrimitiveBlock block) => [.. block.stringtable.s.Select(Encoding.UTF8.GetString)];

    private static (string, string)[] TagsOf(List<uint> keys, List<uint> values, string[] texts) =>
        [.. keys.Zip(values, (key, value) => (texts[key], texts[value]))];

    /// <summary>The tags of all dense nodes stand in one list, and a zero ends each node's.</summary>
    private static List<(string, string)> NextTags(List<int> keysAndValues, ref int at, string[] texts)
    {
        List<(string, string)> tags = [];
        while (at < keysAndValues.Count && keysAndValues[at] != 0)
        {
            tags.Add((texts[keysAndValues[at]], texts[keysAndValues[at + 1]]));
            at += 2;
        }

        at++;
        return tags;
    }

    private static MapPoint PositionOf(PrimitiveBlock block, long lon, long lat) =>
        new((block.lon_offset + (block.granularity * lon)) / 1e9, (block.lat_offset + (block.granularity * lat)) / 1e9);

    private void ReadBlocks(List<ReadOnlyMemory<byte>> packedBlocks)
    {
        PrimitiveBlock Unpack(ReadOnlyMemory<byte> packed) => PbfBlocks.Unpack<PrimitiveBlock>(packed, place);

        List<ReadOnlyMemory<byte>> withWays = [];
        List<ReadOnlyMemory<byte>> withNodes = [];
        foreach (var packed in packedBlocks)
        {
            var block = Unpack(packed);
            ReadRelations(block);
            if (block.primitivegroup.Exists(group => group.ways.Count > 0))
            {
                withWays.Add(packed);
            }

            if (block.primitivegroup.Exists(group => group.dense is not null || group.nodes.Count > 0))
            {
                withNodes.Add(packed);
            }
        }

        withWays.ForEach(packed => ReadWays(Unpack(packed)));
        withNodes.ForEach(packed => ReadNodes(Unpack(packed)));
    }

    private void ReadRelations(PrimitiveBlock block)
    {
        string[]? texts = null;
        foreach (var relation in block.primitivegroup.SelectMany(group => group.relations))
        {
            texts ??= TextsOf(block);
            var element = new OsmElement(0, "relation", relation.id, TagsOf(relation.keys, relation.vals, texts));
            if (interest.Wants(element))
            {
                var memberIds = RunningSums(relation.memids);
                long[] wayIds = [.. memberIds.Where((_, index) => relation.types[index] == Relation.MemberType.WAY)];
                _namedWays.UnionWith(wayIds);
                AddWanted(element with { Members = [.. wayIds.Select(id => new OsmElement(0, "way", id, []))] });
            }
        }
    }

    private void ReadWays(PrimitiveBlock block)
    {
        var texts = TextsOf(block);
        foreach (var way in block.primitivegroup.SelectMany(group => group.ways))
        {
            var element = new OsmElement(0, "way", way.id, TagsOf(way.keys, way.vals, texts));
            var isWanted = interest.Wants(element);
            if (!isWanted && !_namedWays.Contains(way.id))
            {
                continue;
            }

            var nodeIds = RunningSums(way.refs);
            _namedNodes.UnionWith(nodeIds);
            element = element with { NodeIds = Array.ConvertAll(nodeIds, id => (long?)id) };
            if (isWanted)
            {
                AddWanted(element);
            }
            else
            {
                elements.Add(element, isWanted: false);
            }
        }
    }

    private void ReadNodes(PrimitiveBlock block)
    {
        var texts = TextsOf(block);
        foreach (var node in block.primitivegroup.SelectMany(group => group.nodes))
        {
            AddNode(node.id, PositionOf(block, node.lon, node.lat), TagsOf(node.keys, node.vals, texts));
        }

        foreach (var dense in block.primitivegroup.Select(group => group.dense).OfType<DenseNodes>())
        {
            var ids = RunningSums(dense.id);
            var lons = RunningSums(dense.lon);
            var lats = RunningSums(dense.lat);
            var tagsAt = 0;
            for (var index = 0; index < ids.Length; index++)
            {
                var tags = NextTags(dense.keys_vals, ref tagsAt, texts);
                AddNode(ids[index], PositionOf(block, lons[index], lats[index]), tags);
            }
        }
    }

    private void AddNode(long id, MapPoint position, IReadOnlyList<(string, string)> tags)
    {
        if (_namedNodes.Contains(id))
        {
            elements.AddNode(id, position);
        }

        var element = tags.Count > 0 ? new OsmElement(0, "node", id, tags) { Position = position } : null;
        if (element is not null && interest.Wants(element))
        {
            AddWanted(element);
        }
    }

    private void AddWanted(OsmElement element)
    {
        _wantedCount++;
        elements.Add(element with { Line = _wantedCount }, isWanted: true);
    }
}
