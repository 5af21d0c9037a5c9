using Microsoft.AspNetCore.Http.Features;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>
/// Lets an id in a path hold any character. The server decodes every escape but %2F, which makes the ids
/// <c>a/b</c> and <c>a%2Fb</c> look the same. So routes are matched on the path as sent, and each value is
/// decoded once.
/// </summary>
internal static class PathIds
{
    public static IApplicationBuilder UseRoutingOnRawPath(this IApplicationBuilder app) =>
        app.Use(RestoreRawPath).UseRouting().Use(DecodeRouteValues);

    private static Task RestoreRawPath(HttpContext context, RequestDelegate next)
    {
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];

        // A proxy may send the scheme and the host too.
        var path = target.StartsWith('/') ? target : $"/{target.Split('/', 4).ElementAtOrDefault(3)}";
        context.Request.Path = new PathString(path);
        return next(context);
    }

    private static Task DecodeRouteValues(HttpContext context, RequestDelegate next)
    {
        foreach (var (name, value) in context.Request.RouteValues.ToArray())
        {
            context.Request.RouteValues[name] = value is string text ? Decode(text) : value;
        }

        return next(context);
    }

    /// <summary>
    /// Browsers and proxies take <c>.</c> and <c>..</c> out of a path, however they are escaped, so those two ids are
    /// sent with a bare <c>@</c> in front. An id that itself starts with one has it as <c>%40</c>.
    /// </summary>
    private static string Decode(string segment) =>
        segment is "@." or "@.." ? segment[1..] : Uri.UnescapeDataString(segment);
}
