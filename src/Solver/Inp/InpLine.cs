using System.Globalization;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The words of one line. An accessor that finds something else than it expects abandons the line.</summary>
internal sealed class InpLine
{
    /// <summary>Far beyond any real quantity or coordinate, and small enough that no power of it overflows.</summary>
    private const double LargestNumber = 1e15;

    /// <summary>ASCII only: an ideographic or no-break space belongs to an id.</summary>
    public const string Blanks = " \t\v\f\0\x1a";

    private readonly List<string> _words = [];

    public InpLine(int lineNumber, ReadOnlyMemory<char> text)
    {
        (LineNumber, Text) = (lineNumber, text);
        for (var rest = text.Span.TrimStart(Blanks); rest is [not ';', ..]; rest = rest.TrimStart(Blanks))
        {
            var quoted = rest[0] == '"';
            rest = quoted ? rest[1..] : rest;
            var end = quoted ? rest.IndexOf('"') : rest.IndexOfAny(Blanks + ";");
            _words.Add((end < 0 ? rest : rest[..end]).ToString());
            rest = end < 0 ? [] : rest[(quoted ? end + 1 : end)..];
        }
    }

    public int LineNumber { get; }

    public ReadOnlyMemory<char> Text { get; }

    public int Count => _words.Count;

    public string Id => _words[0];

    public string Word(int index, string name) =>
        index < Count ? _words[index] : throw new LineException($"the {name} is missing");

    /// <summary>Keywords match in any case and by their first letters, as in EPANET.</summary>
    public bool Has(int index, string keyword) =>
        index < Count && _words[index].StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    public T Choice<T>(int index, string name, params ReadOnlySpan<(string Keyword, T Value)> choices)
    {
        foreach (var (keyword, value) in choices)
        {
            if (Has(index, keyword))
            {
                return value;
            }
        }

        var known = string.Join(", ", choices.ToArray().Select(choice => choice.Keyword));
        throw new LineException($"the {name} '{Word(index, name)}' is none of {known}");
    }

    public bool IsNumber(int index) => index < Count && TryParse(_words[index], out _);

    public double Number(int index, string name) =>
        TryParse(Word(index, name), out var value)
            ? value
            : throw new LineException($"the {name} '{_words[index]}' is not a usable number");

    public double Number(int index, string name, double absent) => index < Count ? Number(index, name) : absent;

    public double Positive(int index, string name) =>
        Number(index, name) is > 1 / LargestNumber and var value
            ? value
            : throw new LineException($"the {name} must be above zero");

    public double NotNegative(int index, string name) =>
        Number(index, name) is >= 0 and var value ? value : throw new LineException($"the {name} must not be negative");

    /// <summary>Seconds, from decimal hours or H:MM[:SS], with an optional unit, AM or PM after it.</summary>
    public double Seconds(int index)
    {
        var parts = Word(index, "time").Split(':');
        var hours = 0.0;
        for (var i = 0; i < parts.Length; i++)
        {
            hours +=
                i < 3 && TryParse(parts[i], out var part) && part is >= 0 and < 1e9
                    ? part / Math.Pow(60, i)
                    : throw new LineException($"'{_words[index]}' is not a time");
        }

        if (Has(index + 1, "AM") || Has(index + 1, "PM"))
        {
            return hours < 13
                ? 3600 * ((hours % 12) + (Has(index + 1, "PM") ? 12 : 0))
                : throw new LineException($"'{_words[index]}' is not a time on a twelve-hour clock");
        }

        return index + 1 >= Count || parts.Length > 1 || Has(index + 1, "DISABLED")
            ? hours * 3600
            : hours * Choice(index + 1, "unit of time", ("SEC", 1), ("MIN", 60), ("HOU", 3600), ("DAY", 86_400));
    }

    private static bool TryParse(string word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && Math.Abs(value) <= LargestNumber;
}
