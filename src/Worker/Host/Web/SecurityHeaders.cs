namespace HydrantDispatch.Worker.Host.Web;

/// <summary>Lets a page load only what this program serves, and the background tiles.</summary>
internal sealed class SecurityHeaders(MapOptions map) : IMiddleware
{
    private readonly string _policy = PolicyWith(
        map.BackgroundTileUrl?.Split('/') is [var scheme, _, var host, ..] ? $" {scheme}//{host}" : ""
    );

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = _policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Public tile servers ask to know the site, but get no more than that.
        headers["Referrer-Policy"] = "strict-origin";
        return next(context);
    }

    private static string PolicyWith(string tileOrigin) =>
        $"default-src 'none'; script-src 'self'; style-src 'self'; worker-src 'self'; "
        + $"connect-src 'self'{tileOrigin}; img-src 'self' data: blob:{tileOrigin}; "
        + "font-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
}
