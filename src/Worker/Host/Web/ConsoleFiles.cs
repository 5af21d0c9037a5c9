using Microsoft.AspNetCore.StaticFiles;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>
/// The console's page and assets, which the build embeds gzipped. They hold no data, so they need no key.
/// </summary>
internal static class ConsoleFiles
{
    private const string Folder = "console/";
    private const string Suffix = ".gz";
    private const string Page = "index.html";

    private const string Absent = """
        This worker is running, but it was built without its console.
        To get the console, install Node.js 18 or later with npm, and build again. scripts/demo does both.

        """;

    public static void Map(WebApplication app)
    {
        var files = Load();
        IResult SendPage(HttpContext context) =>
            files.TryGetValue(Page, out var page) ? page.Send(context, "no-cache") : Results.Text(Absent);

        // An asset's name holds a hash of its content, so it never changes.
        IResult SendAsset(string name, HttpContext context) =>
            name != Page && files.TryGetValue(name, out var asset)
                ? asset.Send(context, "public, max-age=31536000, immutable")
                : Results.NotFound();

        app.MapGet("/", SendPage).ExcludeFromDescription();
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
