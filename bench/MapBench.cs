using System.Diagnostics;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Browser;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;
using Microsoft.Playwright;

namespace HydrantDispatch.Bench;

/// <summary>
/// How soon the console's map of a large town is usable: every tile in view is drawn, and it takes clicks. Each visit
/// has an empty browser cache. At the first, the worker has cut no tile yet and the browser has compiled no shader.
/// </summary>
internal static class MapBench
{
    private const int Junctions = 50_000;
    private const int Visits = 6;

    /// <summary>Resolves, with the page's clock, when the map has been busy and is so no longer.</summary>
    private const string WhenDrawn = """
        () => new Promise((resolve) => {
          const check = () => document.querySelector('.map-overlay[aria-busy=false]') && resolve(performance.now());
          new MutationObserver(check).observe(document, { subtree: true, attributeFilter: ['aria-busy'] });
        })
        """;

    /// <summary>A new window keeps both cores busy with Chromium's own start, which is no part of the page.</summary>
    private static readonly TimeSpan WindowOpening = TimeSpan.FromSeconds(3);

    public static async Task<bool> RunAsync()
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers);
        await service.ImportAsync(Town.Generate(Junctions, seed: 1));
        var key = (await service.RunAsync("keys", "create", "bench")).Trim();
        await service.StartWorkersAsync();
        var hydrants = await service.QueryAsync<string>(
            "SELECT id FROM source WHERE network IS NOT NULL ORDER BY md5(id) LIMIT @Visits",
            new { Visits }
        );

        await using var browser = await Chromium.StartAsync();
        List<(double TownMs, double StreetMs, bool Right)> visits = [];
        foreach (var hydrant in hydrants)
        {
            var page = await browser.NewPageAsync();
            await Task.Delay(WindowOpening);
            visits.Add(await VisitAsync(page, service.Workers[0].Address, key, hydrant));
            await page.CloseAsync();
        }

        static string[] Row(string what, double[] times) =>
            [what, $"{times[0]:0}", $"{times[1..].Quantile(0.5):0}", $"{times[1..].Max():0}"];
        Output.Table(
            [$"{Junctions:N0} junctions, ms", ">first visit", ">later, median", ">later, worst"],
            [
                Row("page load to the whole town", [.. visits.Select(visit => visit.TownMs)]),
                Row("search to an unseen street", [.. visits.Select(visit => visit.StreetMs)]),
            ]
        );
        return visits.All(visit => visit.Right);
    }

    private static async Task<(double TownMs, double StreetMs, bool Right)> VisitAsync(
        IPage page,
        Uri address,
        string key,
        string hydrant
    )
    {
        await page.AddInitScriptAsync(
            $"sessionStorage.setItem('hydrant-dispatch.key', '{key}'); window.drawn = ({WhenDrawn})();"
        );
        await page.GotoAsync(address.AbsoluteUri);
        var townMs = await page.EvaluateAsync<double>("window.drawn").WaitAsync(ChildProcess.Patience);

        await page.GetByRole(AriaRole.Combobox).FillAsync(hydrant);
        await page.EvaluateAsync($"() => {{ window.drawn = ({WhenDrawn})(); }}");
        var clock = Stopwatch.StartNew();
        await page.Keyboard.PressAsync("Enter");
        await page.EvaluateAsync("window.drawn").WaitAsync(ChildProcess.Patience);
        var streetMs = clock.Elapsed.TotalMilliseconds;

        // The hydrant is now at the centre, and only a drawn tile lets Enter find it there.
        await page.EvaluateAsync("location.hash = '#/what-if'");
        await page.Locator(".map canvas").PressAsync("Enter");
        var picked = await page.EvaluateAsync<string>("location.hash");
        var notices = await page.Locator(".map-notice").CountAsync();
        return (townMs, streetMs, Right: picked == $"#/sources/{hydrant}" && notices == 0);
    }
}
