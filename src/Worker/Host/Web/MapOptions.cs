using System.ComponentModel.DataAnnotations;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>The <c>Map</c> settings.</summary>
internal sealed record MapOptions
{
    /// <summary>
    /// Raster tiles for the console to draw under the mains. The host is checked closely because it goes into a header.
    /// </summary>
    [RegularExpression(
        @"https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?/(?=.*\{z\})(?=.*\{x\})(?=.*\{y\})\S+",
        ErrorMessage = "BackgroundTileUrl must be an address such as https://tiles.example/{{z}}/{{x}}/{{y}}.png, "
            + "with a plain host name."
    )]
    public string? BackgroundTileUrl
    {
        get;
        init => field = value is "" ? null : value;
    }

    /// <summary>The credit that those tiles ask for, as plain text.</summary>
    public string? BackgroundAttribution { get; init; }
}
