using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.Net.Http.Headers;

namespace HydrantDispatch.Worker.Host.Web;

/// <summary>A body that is compressed once and sent many times.</summary>
internal sealed class Gzipped(byte[] bytes, string contentType)
{
    private readonly EntityTagHeaderValue _tag = new(
        $"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16)}\"",
        isWeak: true
    );

    public int Length => bytes.Length;

    public static Gzipped Compress(byte[] plain, string contentType)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(plain);
        }

        return new Gzipped(packed.ToArray(), contentType);
    }

    public IResult Send(HttpContext context, string cacheControl)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = cacheControl;
        headers.Vary = HeaderNames.AcceptEncoding;
        if (!AcceptsGzip(context.Request))
        {
            var plain = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            return Results.Stream(plain, contentType, entityTag: _tag);
        }

        headers.ContentEncoding = "gzip";
        return Results.Bytes(bytes, contentType, entityTag: _tag);
    }

    private static bool AcceptsGzip(HttpRequest request)
    {
        var accepted = request.GetTypedHeaders().AcceptEncoding.Where(coding => coding.Quality is not 0);
        return accepted.Any(coding => coding.Value.Equals("gzip", StringComparison.OrdinalIgnoreCase));
    }
}
