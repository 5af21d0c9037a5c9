using Microsoft.AspNetCore.StaticFiles;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>
/// The console, the cab's page and their assets, which the build embeds gzipped. They hold no data, and need no key.
/// </summary>
internal static class ConsoleFiles
{
    private const string Folder = "console/";
    private const string Suffix = ".gz";

    /// <summary>The files whose address stays the same, by that address.</summary>
    private static readonly Dictionary<string, string> Fixed = new()
    {
        ["/"] = "index.html",
        ["/cab"] = "cab.html",
        ["/cab-offline.js"] = "cab-offline.js",
    };

    private const string Absent = """
        This worker is running, but it was built without its console.
        To get the console, install Node.js 18 or later with npm, and build again. scripts/demo does both.

        """;

    public static void Map(WebApplication app)
    {
        var files = Load();
        foreach (var (address, name) in Fixed)
        {
            IResult Send(HttpContext context) =>
                files.TryGetValue(name, out var file) ? file.Send(context, "no-cache") : Results.Text(Absent);

            app.MapGet(address, Send).ExcludeFromDescription();
        }

        // An asset's name holds a hash of its content, so it never changes.
        IResult SendAsset(string name, HttpContext context) =>
            !Fixed.ContainsValue(name) && files.TryGetValue(name, out var asset)
                ? asset.Send(context, "public, max-age=31536000, immutable")
                : Results.NotFound();

        app.MapGet("/assets/{name}", SendAsset).ExcludeFromDescription();
    }

    private static Dictionary<string, Gzipped> Load()
    {
        var assembly = typeof(ConsoleFiles).Assembly;
        var resources = assembly.GetManifestResourceNames();
        var types = new FileExtensionContentTypeProvider();
        var files = new Dictionary<string, Gzipped>();
        foreach (var resource in resources.Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            using var stream = assembly.GetManifestResourceStream(resource)!;
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);

            var name = resource[Folder.Length..^Suffix.Length];
            var type = types.Mappings[Path.GetExtension(name)];
            files[name] = new Gzipped(bytes, $"{type}; charset=utf-8");
        }

        return files;
    }
}
