using System.Text;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>Where a fitted model is written. Its faults are found before the fit, which may take a minute.</summary>
internal sealed class ModelOutput
{
    private readonly string _path;
    private readonly Encoding _encoding = Encoding.UTF8;
    private readonly byte[] _mark = [];

    /// <param name="original">The file whose encoding, and byte-order mark or lack of one, it keeps.</param>
    public ModelOutput(string path, string? original, string? encodingName)
    {
        _path = Path.GetFullPath(path);
        if (Directory.Exists(_path) || !Directory.Exists(Path.GetDirectoryName(_path)))
        {
            throw new UserException($"--out: {path} is not a file in a folder that exists");
        }

        if (original is null)
        {
            return;
        }

        if (_path == Path.GetFullPath(original))
        {
            throw new UserException($"--out: {path} is the utility's own model; name another file");
        }

        var bytes = ModelFile.ReadBytes(original);
        _encoding = ModelText.Decode(bytes, encodingName, original).Encoding;
        _mark = EncodingDetector.Marked(bytes)?.GetPreamble() ?? [];
    }

    /// <summary>Whole or not at all.</summary>
    public void Write(string inp)
    {
        var draft = $"{_path}.{Environment.ProcessId}.tmp";
        try
        {
            File.WriteAllBytes(draft, [.. _mark, .. _encoding.GetBytes(inp)]);
            File.Move(draft, _path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
