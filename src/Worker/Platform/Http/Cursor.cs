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

        var cursor = Parse(text);
        if (cursor is null)
        {
            fields.Fail("cursor", "must be the 'next' of an earlier page");
        }

        return cursor;
    }

    public string Write() => Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{At.UtcTicks} {Id}"));

    private static Cursor? Parse(string text)
    {
        if (!Base64Url.IsValid(text))
        {
            return null;
        }

        var plain = Encoding.UTF8.GetString(Base64Url.DecodeFromChars(text));
        if (plain.Split(' ', 2) is not [var time, var id] || id.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        var isTime = long.TryParse(time, out var ticks) && ticks >= 0 && ticks <= DateTimeOffset.MaxValue.UtcTicks;
        return isTime ? new Cursor(id, new DateTimeOffset(ticks, TimeSpan.Zero)) : null;
    }
}
