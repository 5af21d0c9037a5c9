using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>What was detected in a file, and what is wrong with it.</summary>
internal sealed class Remarks(string path)
{
    /// <summary>A dead logger can spoil a million rows.</summary>
    private const int MostKept = 1_000;

    private readonly List<Problem> _problems = [];
    private int _unlisted;

    public string Path => path;

    /// <summary>The sheet that is being read, where the file has several.</summary>
    public string? Sheet { get; set; }

    public List<string> Notes { get; } = [];

    public IReadOnlyList<Problem> Problems =>
        _unlisted == 0 ? _problems : [new(0, $"{_unlisted:N0} more problems are not listed"), .. _problems];

    /// <summary>The first problem in brackets, to explain why a file gave nothing.</summary>
    public string Example => _problems.Count > 0 ? $" ({_problems[0]})" : "";

    private string Prefix => Sheet is null ? "" : $"{Words.Quote(Sheet)}: ";

    public void Note(string text) => Notes.Add(Prefix + text);

    public void Problem(int line, string message)
    {
        if (_problems.Count < MostKept)
        {
            _problems.Add(new Problem(line, Prefix + message));
        }
        else
        {
            _unlisted++;
        }
    }

    /// <summary>Prints the notes and the first problems.</summary>
    public void Tell()
    {
        Notes.ForEach(note => Output.Note($"{path}: {note}"));
        Platform.Files.Problem.Warn(path, Problems);
    }

    /// <summary>The place, for an error that stops the whole file.</summary>
    public string At(int line) => $"{path}: {Prefix}line {line}";
}
