using Microsoft.Playwright;

namespace HydrantDispatch.Tests.Browser;

/// <summary>A headless Chromium that can reach nothing but loopback, and draws WebGL in software.</summary>
internal sealed class Chromium(IPlaywright driver, IBrowser browser) : IAsyncDisposable
{
    private static readonly string[] Flags =
    [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--no-proxy-server",
        "--disable-background-networking",
        "--disable-component-update",
        "--enable-unsafe-swiftshader",
    ];

    public static async Task<Chromium> StartAsync()
    {
        var driver = await Playwright.CreateAsync();
        return new Chromium(driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Find(), Args = Flags }));
    }

    /// <summary>A tab that shares no storage and no cache with any other.</summary>
    public Task<IPage> NewPageAsync(string locale = "en") =>
        browser.NewPageAsync(
            new()
            {
                Locale = locale,
                ViewportSize = new() { Width = 1280, Height = 760 },
                ReducedMotion = ReducedMotion.Reduce,
            }
        );

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        driver.Dispose();
    }

    /// <summary>Null leaves it to Playwright, whose own build scripts/test installs on Ubuntu.</summary>
    private static string? Find() =>
        Environment.GetEnvironmentVariable("HYDRANT_TEST_CHROMIUM") is { Length: > 0 } named
            ? named
            : (
                from name in (string[])["chromium", "google-chrome"]
                from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                select Path.Combine(folder, name)
            ).FirstOrDefault(File.Exists);
}
