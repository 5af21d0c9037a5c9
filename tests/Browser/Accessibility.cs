using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace HydrantDispatch.Tests.Browser;

/// <summary>Has axe-core look over a page as it stands.</summary>
internal static class Accessibility
{
    private const string FindSerious = """
        async () => {
          const { violations } = await axe.run({ resultTypes: ['violations'] });
          return violations
            .filter(({ impact }) => impact === 'serious' || impact === 'critical')
            .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
        }
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    /// <summary>Fails with every finding that axe-core calls serious or critical.</summary>
    public static async Task AssertAccessibleAsync(this IPage page)
    {
        var findings = await page.SeriousFindingsAsync();
        Assert.True(findings.Length == 0, $"{page.Url}\n{string.Join('\n', findings)}");
    }

    public static async Task<string[]> SeriousFindingsAsync(this IPage page)
    {
        if (!await page.EvaluateAsync<bool>("'axe' in window"))
        {
            await page.EvaluateAsync(Axe);
        }

        return await page.EvaluateAsync<string[]>(FindSerious);
    }
}
