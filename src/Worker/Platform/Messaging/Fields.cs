using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Reads a JSON object's fields, noting every one that is wrong rather than stopping at the first. A fire
/// is not refused over form: names match in any case, and a number or an id may come with or without quotes.
/// </summary>
internal readonly struct Fields(JsonElement element, string path, List<FieldError> errors)
{
    public const int MostBytes = 64 * 1024;
    public const int LongestId = 200;

    /// <exception cref="InvalidMessageException">The body or any of its fields is wrong.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> body, Func<Fields, T> read)
    {
        using var document = Parse(body.Span.StartsWith("\uFEFF"u8) ? body[3..] : body);
        List<FieldError> errors = [];
        var message = read(new Fields(document.RootElement, "", errors));
        if (errors.Count == 0)
        {
            return message;
        }

        var incidentId = new Fields(document.RootElement, "", []).Text("incidentId", LongestId);
        throw new InvalidMessageException(errors, incidentId);
    }

    /// <summary>The same object, with what is wrong in it noted apart, so that it does not spoil the message.</summary>
    public Fields NotingErrorsIn(List<FieldError> apart) => new(element, path, apart);

    public void Fail(string name, string cause) => errors.Add(new FieldError(path + name, cause));

    /// <summary>Notes an error for each of these that is absent or null.</summary>
    public void Require(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Find(name) is null)
            {
                Fail(name, "is required");
            }
        }
    }

    public string Id(string name)
    {
        Require(name);
        var text = Text(name, LongestId);
        if (text is not null && (string.IsNullOrWhiteSpace(text) || text.Any(char.IsControl)))
        {
            Fail(name, "must not be blank or hold control characters");
            return "";
        }

        return text ?? "";
    }

    public string? Text(string name, int longest)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        var text = Scalar(value);
        var fault = text switch
        {
            null => "must be text",
            _ when text.Length > longest => $"must be at most {longest} characters",
            _ when text.Contains('\0', StringComparison.Ordinal) => "must not hold a NUL character",
            _ => null,
        };
        return fault is null ? text : Wrong<string>(name, fault);
    }

    public double? Number(string name, double least, double most)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        if (!double.TryParse(Scalar(value), NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return Wrong<double?>(name, "must be a number");
        }

        return number >= least && number <= most
            ? number
            : Wrong<double?>(name, FormattableString.Invariant($"must be from {least} to {most}, not {number}"));
    }

    public int? WholeNumber(string name, int least, int most)
    {
        var number = Number(name, least, most);
        var isFraction = number is { } given && !double.IsInteger(given);
        return isFraction ? Wrong<int?>(name, "must be a whole number") : (int?)number;
    }

    public bool Flag(string name)
    {
        Require(name);
        return Find(name)?.ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False or null => false,
            _ => Wrong<bool>(name, "must be true or false"),
        };
    }

    public bool Flag(string name, bool otherwise) => Find(name) is null ? otherwise : Flag(name);

    /// <summary>Whether a field is there and says null, which a misspelt or forgotten one does not.</summary>
    public bool IsNull(string name) => Look(name).ValueKind == JsonValueKind.Null;

    /// <param name="zone">For a time that names no offset.</param>
    public DateTimeOffset? Instant(string name, TimeZoneInfo zone)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        var isText = value.ValueKind == JsonValueKind.String && Scalar(value) is not null;
        if (!isText || !value.TryGetDateTime(out var time) || time.Year is < 1900 or > 9000)
        {
            return Wrong<DateTimeOffset?>(name, "must be an ISO 8601 time, such as 2026-12-20T09:14:03Z");
        }

        var namesOffset = time.Kind != DateTimeKind.Unspecified;
        return namesOffset ? value.GetDateTimeOffset() : new DateTimeOffset(time, zone.GetUtcOffset(time));
    }

    public Fields? Object(string name) => Find(name) is { } value ? AsObject(value, name) : null;

    public IReadOnlyList<Fields> Objects(string name, int most)
    {
        if (Find(name) is not { } value)
        {
            return [];
        }

        if (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() > most)
        {
            Fail(name, $"must be a list of at most {most}");
            return [];
        }

        var self = this;
        var items = value.EnumerateArray().Select((item, index) => self.AsObject(item, $"{name}[{index}]"));
        return [.. items.OfType<Fields>()];
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> body)
    {
        static InvalidMessageException Invalid(string cause) => new([new FieldError(null, cause)]);

        if (body.Length > MostBytes)
        {
            throw Invalid($"the message has {body.Length} bytes, and the limit is {MostBytes}");
        }

        if (!Utf8.IsValid(body.Span))
        {
            throw Invalid("the message is not UTF-8");
        }

        try
        {
            var document = JsonDocument.Parse(body, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? document
                : throw Invalid("the message is not a JSON object");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Invalid($"the message is not valid JSON: {error.Message}");
        }
    }

    /// <summary>Null for anything but a string or a number, and for a string with half of a surrogate pair.</summary>
    private static string? Scalar(JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.String => value.GetString(),
                JsonValueKind.Number => value.GetRawText(),
                _ => null,
            };
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private Fields? AsObject(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object
            ? new Fields(value, $"{path}{name}.", errors)
            : Wrong<Fields?>(name, "must be an object");

    private JsonElement? Find(string name)
    {
        var value = Look(name);
        return value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : value;
    }

    private JsonElement Look(string name)
    {
        bool IsNamed(JsonProperty property) => name.Equals(property.Name, StringComparison.OrdinalIgnoreCase);

        return element.TryGetProperty(name, out var value)
            ? value
            : element.EnumerateObject().FirstOrDefault(IsNamed).Value;
    }

    private T? Wrong<T>(string name, string cause)
    {
        Fail(name, cause);
        return default;
    }
}
