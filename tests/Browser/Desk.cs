using System.Collections.Concurrent;
using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;

namespace HydrantDispatch.Tests.Browser;

/// <summary>An operator's tab. It notes whatever a console must never do.</summary>
internal sealed class Desk : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();
    private readonly Uri _address;
    private readonly string _key;
    private int _loads;

    public Desk(IPage page, Uri address, string key)
    {
        (Page, _address, _key) = (page, address, key);
        page.SetDefaultTimeout((float)ChildProcess.Patience.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)ChildProcess.Patience.TotalMilliseconds);

        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) => _faults.Enqueue($"a dialog: {dialog.Message}");
        page.Load += (_, _) => Note(Interlocked.Increment(ref _loads) > 1, "a reload");
        page.Console += (_, message) =>
            Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) =>
            Note(
                !request.Url.StartsWith(address.AbsoluteUri, StringComparison.Ordinal)
                    || request.Url.Contains(key, StringComparison.Ordinal),
                $"a request for {request.Url}"
            );
    }

    public IPage Page { get; }

    public ILocator Panel => Page.Locator(".panel");

    public ILocator Map => Page.Locator(".map canvas");

    public ILocator SearchBox => Page.GetByRole(AriaRole.Search).GetByRole(AriaRole.Combobox);

    /// <summary>The row of open incidents that every view has.</summary>
    public ILocator Strip => Page.Locator(".strip");

    public async Task SignInAsync()
    {
        await Page.GotoAsync(_address.AbsoluteUri);
        await Page.Locator("[name=key]").FillAsync(_key);
        await Page.Keyboard.PressAsync("Enter");
        await Panel.WaitForAsync();
    }

    /// <param name="link">One of the console's own, such as <c>#/nightly</c>.</param>
    public Task OpenAsync(string link) => Page.EvaluateAsync("link => { location.hash = link; }", link);

    public async Task SearchAsync(string text)
    {
        await SearchBox.FillAsync(text);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Returns when the map has drawn all its tiles, and fails if one did not load.</summary>
    public async Task AwaitMapAsync()
    {
        await Page.Locator(".map-overlay[aria-busy=false]").WaitForAsync();
        Assert.Empty(await Page.Locator(".map-notice").AllTextContentsAsync());
    }

    public async Task SwitchAsync(string action, string reason)
    {
        await Panel.GetByRole(AriaRole.Button, new() { Name = action }).ClickAsync();
        await Panel.GetByLabel("Reason").FillAsync(reason);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>
    /// No script error, nothing that the content security policy had to stop, no reload, no other host and no key in a
    /// URL.
    /// </summary>
    public void AssertNoFaults() => Assert.Empty(_faults);

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    private void Note(bool isFault, string fault)
    {
        if (isFault)
        {
            _faults.Enqueue(fault);
        }
    }
}
