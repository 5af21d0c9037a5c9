using System.Buffers.Binary;
using System.IO.Compression;
using HydrantDispatch.Worker.Platform.Cli;
using OsmSharp.IO.PBF;
using ProtoBuf;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// The blocks of an OpenStreetMap PBF file. OsmSharp's messages are used without its reader, which unpacks a block of
/// any size and cannot go back to one.
/// </summary>
internal static class PbfBlocks
{
    /// <summary>The format's own limit, packed or not.</summary>
    private const int MostBlockBytes = 32 << 20;

    private static readonly string[] KnownFeatures = ["OsmSchema-V0.6", "DenseNodes"];

    /// <summary>After the length of the first header comes its type, as a text of nine bytes in field 1.</summary>
    public static bool IsPbf(ReadOnlySpan<byte> bytes) => bytes.Length > 4 && bytes[4..].StartsWith("\n\tOSMHeader"u8);

    /// <summary>The blocks of data, still packed.</summary>
    public static List<ReadOnlyMemory<byte>> Find(ReadOnlyMemory<byte> file, string place)
    {
        ReadOnlyMemory<byte> Take(int length)
        {
            if (length < 0 || length > file.Length)
            {
                throw new InvalidDataException("it ends within a block");
            }

            var taken = file[..length];
            file = file[length..];
            return taken;
        }

        List<ReadOnlyMemory<byte>> blocks = [];
        while (!file.IsEmpty)
        {
            var headerLength = BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)).Span);
            var header = Serializer.Deserialize<BlobHeader>(Take(headerLength));
            var block = Take(header.datasize);
            if (header.type == Encoder.OSMData)
            {
                blocks.Add(block);
            }
            else if (header.type == Encoder.OSMHeader)
            {
                RefuseUnknownFeatures(Unpack<HeaderBlock>(block, place), place);
            }
        }

        return blocks;
    }

    public static T Unpack<T>(ReadOnlyMemory<byte> block, string place)
    {
        var blob = Serializer.Deserialize<Blob>(block);
        if (blob.raw is { } raw)
        {
            return Serializer.Deserialize<T>(raw.AsSpan());
        }

        if (blob.zlib_data is null)
        {
            throw new UserException(
                $"{place}: only PBF that is packed with zlib is read; 'osmium cat FILE -o NEW.osm.pbf' makes that"
            );
        }

        if (blob.raw_size is < 0 or > MostBlockBytes)
        {
            throw new InvalidDataException($"a block is larger than the format's {MostBlockBytes >> 20} MiB");
        }

        var unpacked = new byte[blob.raw_size];
        using var stream = new ZLibStream(new MemoryStream(blob.zlib_data), CompressionMode.Decompress);
        stream.ReadExactly(unpacked);

        // Reading on also makes zlib compare its checksum.
        return stream.ReadByte() < 0
            ? Serializer.Deserialize<T>(unpacked.AsSpan())
            : throw new InvalidDataException("a block is longer than it says");
    }

    private static void RefuseUnknownFeatures(HeaderBlock header, string place)
    {
        if (header.required_features.Except(KnownFeatures).FirstOrDefault() is { } feature)
        {
            throw new UserException(
                $"{place}: PBF with {Words.Quote(feature)} is not read; take a plain extract of today's map"
            );
        }
    }
}
