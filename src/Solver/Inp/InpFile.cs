using System.Collections.Frozen;

namespace HydrantDispatch.Solver.Inp;

/// <summary>
/// A model's lines grouped by section, so that sections can come in any order, and the problems found in them.
/// </summary>
internal sealed class InpFile
{
    private const int MostProblems = 1000;
    private const int LongestQuote = 120;
    private const int StemLength = 4;

    private static readonly FrozenSet<string> Hydraulic =
    [
        "JUNCTIONS",
        "RESERVOIRS",
        "TANKS",
        "PIPES",
        "PUMPS",
        "VALVES",
        "DEMANDS",
        "EMITTERS",
        "LEAKAGE",
        "STATUS",
        "PATTERNS",
        "CURVES",
        "CONTROLS",
        "RULES",
        "OPTIONS",
        "TIMES",
        "COORDINATES",
        "VERTICES",
        "TAGS",
    ];

    private static readonly FrozenSet<string> Quality = ["QUALITY", "SOURCES", "REACTIONS", "MIXING"];

    private static readonly FrozenSet<string> PassedOver =
    [
        .. Quality,
        "TITLE",
        "ENERGY",
        "REPORT",
        "LABELS",
        "BACKDROP",
        "ROUGHNESS",
    ];

    private readonly Dictionary<string, List<(int Number, ReadOnlyMemory<char> Text)>> _sections;
    private readonly List<InpProblem> _errors = [];
    private readonly List<InpProblem> _warnings = [];

    /// <param name="withQuality">Keeps the sections on water quality too.</param>
    public InpFile(string text, bool withQuality = false)
    {
        var kept = withQuality ? Hydraulic.Concat(Quality) : Hydraulic;
        _sections = kept.ToDictionary(name => name, _ => new List<(int, ReadOnlyMemory<char>)>());

        List<(int, ReadOnlyMemory<char>)>? section = null;
        var demands = _sections["DEMANDS"];
        var rest = text.AsMemory();
        for (var number = 1; !rest.IsEmpty; number++)
        {
            var line = TakeLine(ref rest).Trim(InpLine.Blanks);

            // Files that were joined, or pasted from a web page, have other invisible signs before a heading.
            var heading = line.TrimStart("\uFEFF\u00A0\u3000 \t");
            if (heading.Span is ['[', ..])
            {
                var header = new InpLine(number, heading);
                var name = heading[1..].ToString().Split(']', ';')[0].Trim().ToUpperInvariant();
                if (name == "END")
                {
                    break;
                }

                section = SectionCalled(name, header);
            }
            else if (line.Span is [not ';', ..])
            {
                var isOption = section == demands && IsDemandMultiplier(number, line);
                (isOption ? _sections["OPTIONS"] : section)?.Add((number, line));
            }
        }
    }

    public IReadOnlyList<InpProblem> Warnings => [.. _warnings.OrderBy(problem => problem.Line)];

    public bool HasErrors => _errors.Count > 0;

    /// <summary>
    /// Reads each line of a section. One that fails is noted and the rest go on, so that all errors show at once.
    /// </summary>
    public void Read(string section, Action<InpLine> read)
    {
        foreach (var (number, text) in _sections[section])
        {
            Try(new InpLine(number, text), read);
        }
    }

    public void Try(InpLine line, Action<InpLine> read)
    {
        try
        {
            read(line);
            if (line.Doubt is { } doubt)
            {
                Warn(line, doubt);
            }
        }
        catch (LineException abandoned)
        {
            if (abandoned.Message.Length > 0)
            {
                Fail(Problem(line, abandoned.Message));
            }
        }
    }

    public void Warn(InpLine line, string cause)
    {
        if (_warnings.Count < MostProblems)
        {
            _warnings.Add(Problem(line, cause));
        }
    }

    /// <summary>About the file as a whole.</summary>
    public void Warn(string cause) => _warnings.Add(new InpProblem(0, "", cause));

    public void Fail(InpProblem error)
    {
        _errors.Add(error);
        if (_errors.Count == MostProblems)
        {
            _errors.Add(new InpProblem(0, "", $"reading stopped after {MostProblems} errors"));
            ThrowIfFailed();
        }
    }

    public void ThrowIfFailed()
    {
        if (HasErrors)
        {
            throw new InpException([.. _errors.OrderBy(problem => problem.Line)]);
        }
    }

    /// <summary>EPANET 1 and 2.0 took this option among the demands.</summary>
    private static bool IsDemandMultiplier(int number, ReadOnlyMemory<char> text) =>
        text.Span.StartsWith("MULTIPLY", StringComparison.OrdinalIgnoreCase)
        && new InpLine(number, text) is { Count: 2 } line
        && line.Id.Equals("MULTIPLY", StringComparison.OrdinalIgnoreCase);

    private static ReadOnlyMemory<char> TakeLine(ref ReadOnlyMemory<char> rest)
    {
        var text = rest;
        var end = text.Span.IndexOfAny('\r', '\n');
        if (end < 0)
        {
            rest = default;
            return text;
        }

        var endingLength = text.Span[end..].StartsWith("\r\n") ? 2 : 1;
        rest = text[(end + endingLength)..];
        return text[..end];
    }

    /// <summary>
    /// Up to 2.1, EPANET knew a section by its first four letters. A name that is cut short is read likewise. One that
    /// goes on differently, such as [PIPE_MATERIALS], is more likely another program's.
    /// </summary>
    /// <returns>Null for a section that is not read.</returns>
    private List<(int, ReadOnlyMemory<char>)>? SectionCalled(string name, InpLine header)
    {
        if (_sections.TryGetValue(name, out var section) || PassedOver.Contains(name))
        {
            return section;
        }

        var stem = name.Length >= StemLength ? name[..StemLength] : null;
        var similar = _sections.Keys.FirstOrDefault(known => known[..StemLength] == stem);
        if (similar is not null && similar.StartsWith(name, StringComparison.Ordinal))
        {
            Warn(header, $"this section was read as [{similar}]");
            return _sections[similar];
        }

        var hint = similar is null ? "" : $"; if it is meant for [{similar}], call it so";
        Warn(header, $"this section is unknown and was passed over{hint}");
        return null;
    }

    private static InpProblem Problem(InpLine line, string cause)
    {
        static string Short(ReadOnlySpan<char> text, int length) =>
            text.Length > length ? $"{text[..length]}…" : text.ToString();

        var words = line.Text.ToString().Split(InpLine.Blanks.ToCharArray(), StringSplitOptions.RemoveEmptyEntries);
        return new InpProblem(
            line.LineNumber,
            Short(string.Join(' ', words), LongestQuote),
            Short(cause, 2 * LongestQuote)
        );
    }
}
