using System.Text.Json;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>A GeoJSON feature (RFC 7946).</summary>
internal sealed record Feature<T>(string Id, JsonElement Geometry, T Properties)
{
    public string Type { get; } = "Feature";
}

internal static class GeoJsonGeometry
{
    public static JsonElement Point(double lon, double lat) =>
        JsonSerializer.SerializeToElement(new { type = "Point", coordinates = new[] { lon, lat } });
}

internal abstract record FeatureCollection<T>(IReadOnlyList<Feature<T>> Features)
{
    public string Type { get; } = "FeatureCollection";
}
