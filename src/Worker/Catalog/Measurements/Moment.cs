namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>When something was measured: an instant or, in a file made for one model, its elapsed time.</summary>
/// <param name="Seconds">Since 1970 began in UTC, or since the model's start.</param>
internal readonly record struct Moment(long Seconds, bool IsElapsed)
{
    public DateTimeOffset? Instant => IsElapsed ? null : DateTimeOffset.FromUnixTimeSeconds(Seconds);

    public static Moment At(DateTimeOffset instant) => new(instant.ToUnixTimeSeconds(), IsElapsed: false);
}
