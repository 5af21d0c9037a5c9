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
        LineNumber = lineNumber;
        Text = text;
        var rest = text.Span.TrimStart(Blanks);
        while (rest is [not ';', ..])
        {
            _words.Add(TakeWord(ref rest));
            rest = rest.TrimStart(Blanks);
        }
    }

    public int LineNumber { get; }

    public ReadOnlyMemory<char> Text { get; }

    public int Count => _words.Count;

    public string Id => _words[0];

    /// <summary>What an accessor had to assume, which deserves a warning.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The same line with other words, parted by any kind of space, in place of its first.</summary>
    public InpLine StartingWith(string words)
    {
        var reworded = new InpLine(LineNumber, Text);
        reworded._words.RemoveAt(0);
        reworded._words.InsertRange(0, words.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        return reworded;
    }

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

    public double Positive(int index, string name)
    {
        var value = Number(index, name);
        return value > 1 / LargestNumber ? value : throw new LineException($"the {name} must be above zero");
    }

    public double NotNegative(int index, string name)
    {
        var value = Number(index, name);
        return value >= 0 ? value : throw new LineException($"the {name} must not be negative");
    }

    /// <summary>Seconds, from decimal hours or H:MM[:SS], with an optional unit, AM or PM after it.</summary>
    public double Seconds(int index)
    {
        var word = Word(index, "time");
        var hours = ParseHours(word);
        var next = index + 1;
        if (Has(next, "AM") || Has(next, "PM"))
        {
            var noon = Has(next, "PM") ? 12 : 0;
            if (hours >= (noon > 0 ? 24 : 13))
            {
                throw new LineException($"'{word}' is not a time on a twelve-hour clock");
            }

            if (hours >= 13)
            {
                Doubt = $"'{word}' was read as a time on a 24-hour clock, which needs no PM";
            }

            return 3600 * ((hours % 12) + noon);
        }

        var hasUnit = next < Count && !word.Contains(':', StringComparison.Ordinal) && !Has(next, "DISABLED");
        if (!hasUnit)
        {
            return hours * 3600;
        }

        return hours * Choice(next, "unit of time", ("SEC", 1), ("MIN", 60), ("HOU", 3600), ("DAY", 86_400));
    }

    /// <summary>A word ends at a blank or a comment, unless it is in quotation marks.</summary>
    private static string TakeWord(ref ReadOnlySpan<char> rest)
    {
        var quoted = rest[0] == '"';
        var from = quoted ? rest[1..] : rest;
        var end = quoted ? from.IndexOf('"') : from.IndexOfAny(Blanks + ";");
        if (end < 0)
        {
            rest = [];
            return from.ToString();
        }

        rest = quoted ? from[(end + 1)..] : from[end..];
        return from[..end].ToString();
    }

    private static double ParseHours(string word)
    {
        var hours = 0.0;
        foreach (var (place, text) in word.Split(':').Index())
        {
            if (place >= 3 || !TryParse(text, out var part) || part is not (>= 0 and < 1e9))
            {
                throw new LineException($"'{word}' is not a time");
            }

            hours += part / Math.Pow(60, place);
        }

        return hours;
    }

    private static bool TryParse(string word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && Math.Abs(value) <= LargestNumber;
}
