namespace HydrantDispatch.Contracts;

/// <summary>A position in WGS 84 degrees.</summary>
public sealed record GeoPoint(double Lat, double Lon);
