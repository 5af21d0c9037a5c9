using System.IO.Compression;
using System.Text;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>A zip file, read in memory. Nothing is unpacked to disk, and nothing at all past the limits.</summary>
internal sealed class Zip(ZipArchive archive, Dictionary<string, ZipArchiveEntry> entries, string place) : IDisposable
{
    public IEnumerable<string> Names => entries.Keys.Order(StringComparer.Ordinal);

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>The file itself or, if it is a zip file, its one member with that extension.</summary>
    public static byte[] ReadFileOrMember(string path, string extension, long mostBytes)
    {
        var bytes = TextFile.ReadBytes(path, mostBytes);
        if (!IsZip(bytes))
        {
            return bytes;
        }

        using var zip = Open(bytes, path, new Limits(path, mostBytes));
        var members = zip.Names.Where(name => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)).ToList();
        if (members.Count == 0)
        {
            var names = Words.Some(zip.Names.Select(Words.Quote).DefaultIfEmpty("its files"));
            throw new UserException($"{path}: there is no {extension} file among {names}");
        }

        if (members.Count > 1)
        {
            var names = Words.Some(members.Select(Words.Quote));
            throw new UserException($"{path}: it holds several {extension} files ({names}); unpack it and name one");
        }

        return zip.Read(members[0]);
    }

    public static Zip Open(byte[] bytes, string place, Limits limits)
    {
        try
        {
            var stream = new MemoryStream(bytes);
            var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: false, Encoding.Latin1);
            var unpackedBytes = archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, int.MaxValue));
            limits.CountPacked(archive.Entries.Count, unpackedBytes);

            // macOS adds a hidden twin for each file.
            var files = archive.Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.'));
            return new Zip(archive, files.DistinctBy(NameOf).ToDictionary(NameOf), place);
        }
        catch (InvalidDataException error)
        {
            throw new UserException($"{place}: the zip file is damaged or cut short: {error.Message}", error);
        }
    }

    public byte[] Read(string name)
    {
        try
        {
            var entry = entries[name];
            if (entry.IsEncrypted)
            {
                throw new UserException($"{place}: {name} has a password; unpack it first");
            }

            var bytes = new byte[entry.Length];
            using var stream = entry.Open();
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or OverflowException)
        {
            throw new UserException($"{place}: {name} cannot be unpacked: {error.Message}", error);
        }
    }

    public void Dispose() => archive.Dispose();

    /// <summary>Windows writes names in its local code page, and does not say which.</summary>
    private static string NameOf(ZipArchiveEntry entry)
    {
        var bytes = Encoding.Latin1.GetBytes(entry.FullName);
        var isDecoded = entry.FullName.Any(c => c > 'ÿ');
        var name = isDecoded ? entry.FullName : EncodingDetector.Detect(bytes).GetString(bytes);
        return name.Replace('\\', '/');
    }
}
