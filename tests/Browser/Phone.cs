using System.Collections.Concurrent;
using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;

namespace HydrantDispatch.Tests.Browser;

/// <summary>A crew's phone, with the cab's page on it.</summary>
internal sealed class Phone : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public Phone(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout((float)ChildProcess.Patience.TotalMilliseconds);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                _faults.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ILocator Heading => Page.Locator("h1");

    public ILocator Main => Page.Locator("main");

    /// <summary>Opens the address that the desk's QR code holds.</summary>
    public async Task EnrolAsync(Desk desk, string truckId)
    {
        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "Phones" }).ClickAsync();
        await desk.Panel.GetByLabel("The truck's id").FillAsync(truckId);
        await desk.Page.Keyboard.PressAsync("Enter");
        await Page.SetViewportSizeAsync(390, 844);
        await Page.GotoAsync((await desk.Panel.Locator(".enrolment a").GetAttributeAsync("href"))!);
        await PressAsync("Enrol this phone");
        await Page.Locator(".live").WaitForAsync();
    }

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    public void AssertNoFaults() => Assert.Empty(_faults);

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}
