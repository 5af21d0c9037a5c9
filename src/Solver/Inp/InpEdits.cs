using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace HydrantDispatch.Solver.Inp;

/// <summary>Changes to single words of a model's text, gathered and then made all at once.</summary>
internal sealed partial class InpEdits(string text)
{
    private readonly List<(int Start, int Length, string Text)> _edits = [];

    /// <summary>Replaces a word, or adds it where the line ends just before it.</summary>
    public void Set(InpLine line, int word, string value)
    {
        if (word >= line.Count)
        {
            InsertAfter(line, line.Count - 1, value);
            return;
        }

        // A longer word takes up the spaces after it, and a shorter one leaves them, so that columns stay in line.
        var (start, length) = Locate(line, word);
        var after = text.AsSpan(start + length);
        var spaces = after.Length - after.TrimStart(' ').Length;
        var inColumns = spaces > 1 && word + 1 < line.Count;
        var replaced = inColumns ? Math.Clamp(value.Length, length, length + spaces - 1) : length;
        _edits.Add((start, replaced, inColumns ? value.PadRight(replaced) : value));
    }

    public void InsertAfter(InpLine line, int word, string value)
    {
        var (start, length) = Locate(line, word);
        _edits.Add((start + length, 0, $" {value}"));
    }

    /// <summary>Adds a section after all others, with the file's own line ends. A section may come twice.</summary>
    public void AddSection(string name, IReadOnlyList<string> lines)
    {
        if (lines.Count == 0)
        {
            return;
        }

        var lineEnd = LineEnd().Match(text).Value;
        var section = $"[{name}]{lineEnd}{string.Join(lineEnd, lines)}{lineEnd}";
        var end = EndOfModel().Match(text);
        _edits.Add(end.Success ? (end.Index, 0, section + lineEnd) : (text.Length, 0, lineEnd + section));
    }

    public string Apply()
    {
        var result = new StringBuilder(text.Length);
        var copied = 0;
        foreach (var (start, length, replacement) in _edits.OrderBy(edit => edit.Start))
        {
            result.Append(text, copied, Math.Max(start - copied, 0)).Append(replacement);
            copied = Math.Max(copied, start + length);
        }

        return result.Append(text, copied, text.Length - copied).ToString();
    }

    private static (int Start, int Length) Locate(InpLine line, int word)
    {
        MemoryMarshal.TryGetString(line.Text, out _, out var lineStart, out _);
        var found = Word().Matches(line.Text.ToString())[word];
        return (lineStart + found.Index, found.Length);
    }

    /// <summary>As <see cref="InpLine"/> splits them.</summary>
    [GeneratedRegex($"\"[^\"]*\"?|[^{InpLine.Blanks};]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\r\n|\r|\n")]
    private static partial Regex LineEnd();

    [GeneratedRegex(@"(?<=[\r\n])[ \t]*\[\s*END\s*\]", RegexOptions.IgnoreCase)]
    private static partial Regex EndOfModel();
}
