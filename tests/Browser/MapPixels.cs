using HydrantDispatch.Tests.Support;
using Microsoft.Playwright;

namespace HydrantDispatch.Tests.Browser;

/// <summary>Reads what the map has drawn from a screenshot, which the browser itself decodes.</summary>
internal static class MapPixels
{
    private const string CountNear = """
        async ({ png, colour }) => {
          const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
          const canvas = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
          canvas.drawImage(bitmap, 0, 0);
          const { data } = canvas.getImageData(0, 0, bitmap.width, bitmap.height);
          const isNear = (at) => colour.every((level, channel) => Math.abs(data[at + channel] - level) < 12);
          return data.filter((_, at) => at % 4 === 0 && isNear(at)).length;
        }
        """;

    /// <summary>Where on the page the ring is that marks the open source or link.</summary>
    public static async Task<(float X, float Y)> PinAsync(this Desk desk)
    {
        var ring = (await desk.Page.Locator(".pin-chosen .pin-mark").BoundingBoxAsync())!;
        return (ring.X + (ring.Width / 2), ring.Y + (ring.Height / 2));
    }

    /// <summary>How many pixels have a colour, in a small square within that ring or some pixels above it.</summary>
    /// <param name="hex">Such as <c>1c2733</c>.</param>
    public static async Task<int> CountAtPinAsync(this Desk desk, string hex, int above = 0)
    {
        const int Half = 7;
        var (x, y) = await desk.PinAsync();
        var square = new Clip
        {
            X = x - Half,
            Y = y - Half - above,
            Width = 2 * Half,
            Height = 2 * Half,
        };
        return await desk.CountAsync(await desk.Page.ScreenshotAsync(new() { Clip = square }), hex);
    }

    /// <summary>The same for the whole map, with its legend.</summary>
    public static async Task<int> CountOnMapAsync(this Desk desk, string hex) =>
        await desk.CountAsync(await desk.Map.ScreenshotAsync(), hex);

    /// <summary>Waits until a mark of this colour is drawn there, or until none is.</summary>
    public static Task UntilDrawnAsync(this Desk desk, string hex, bool drawn = true, int above = 0) =>
        Deployment.UntilAsync(
            async () => (await desk.CountAtPinAsync(hex, above) >= 10) == drawn,
            $"#{hex} is {(drawn ? "" : "not ")}drawn at the pin"
        );

    private static Task<int> CountAsync(this Desk desk, byte[] picture, string hex)
    {
        var png = Convert.ToBase64String(picture);
        var colour = Array.ConvertAll(Convert.FromHexString(hex), level => (int)level);
        return desk.Page.EvaluateAsync<int>(CountNear, new { png, colour });
    }
}
