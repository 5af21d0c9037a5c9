using System.Buffers.Text;
using System.Text;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>The last row of a page, by which the next is found however many rows have come since.</summary>
/// <param name="At">For rows that are ordered by time first.</param>
internal sealed record Cursor(string Id, DateTimeOffset At = default)
{
    private const int Longest = 2000;

    public static Cursor? Read(Fields fields)
    {
        if (fields.Text("cursor", Longest) is not { } text)
        {
            return null;
        }

        if (
            Base64Url.IsValid(text)
            && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(text)).Split(' ', 2) is [var time, var id]
            && long.TryParse(time, out var ticks)
            && ticks >= 0
            && ticks <= DateTimeOffset.MaxValue.UtcTicks
            && !id.Contains('\0', StringComparison.Ordinal)
        )
        {
            return new Cursor(id, new DateTimeOffset(ticks, TimeSpan.Zero));
        }

        fields.Fail("cursor", "must be the 'next' of an earlier page");
        return null;
    }

    public string Write() => Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{At.UtcTicks} {Id}"));
}
