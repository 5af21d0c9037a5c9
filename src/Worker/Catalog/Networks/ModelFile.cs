using System.CommandLine;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>An EPANET model as read from disk.</summary>
internal sealed record ModelFile(string Text, InpModel Model)
{
    /// <summary>About four million links with their coordinates.</summary>
    public const long MostBytes = 512L << 20;

    private const int MostWarningsShown = 20;

    public static Argument<string> Argument(string name = "MODEL.inp") =>
        new(name) { Description = "An EPANET input file, zipped or not." };

    /// <summary>The model's own bytes, unpacked if it came in a zip file.</summary>
    public static byte[] ReadBytes(string path) => Zip.ReadFileOrMember(path, ".inp", MostBytes);

    /// <summary>Reads a model, noting its encoding, unless that is plain UTF-8, and what was passed over.</summary>
    public static ModelFile Read(string path, string? encodingName)
    {
        var file = ModelText.Decode(ReadBytes(path), encodingName, path);
        try
        {
            var model = InpReader.Read(file.Text);
            if (file.Encoding.WebName != "utf-8")
            {
                Output.Note($"{path}: read as {file.Encoding.WebName}");
            }

            if (file.Doubt is { } doubt)
            {
                Output.Note($"warning: {path}: {doubt}");
            }

            foreach (var warning in model.Warnings.Take(MostWarningsShown))
            {
                Output.Note($"warning: {path}: {warning}");
            }

            if (model.Warnings.Count > MostWarningsShown)
            {
                Output.Note($"warning: {path}: and {model.Warnings.Count - MostWarningsShown} more");
            }

            // The reader takes NUL for a blank, and PostgreSQL cannot store one.
            return new ModelFile(file.Text.Replace('\0', ' '), model);
        }
        catch (InpException invalid)
        {
            var errors = invalid.Errors.Select(error => $"{path}: {error}");
            throw new UserException(string.Join("\nerror: ", errors), invalid);
        }
    }
}
