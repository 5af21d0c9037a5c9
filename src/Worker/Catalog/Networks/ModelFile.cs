using System.CommandLine;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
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

            Note(path, model.Warnings);

            // The reader takes NUL for a blank, and PostgreSQL cannot store one.
            return new ModelFile(file.Text.Replace('\0', ' '), model);
        }
        catch (InpException invalid)
        {
            throw Refusal(path, invalid);
        }
    }

    /// <summary>Reads what the model says of a substance, noting what had to be assumed.</summary>
    public QualityModel ReadQuality(string path, Substance substance)
    {
        try
        {
            var (quality, warnings) = QualityReader.Read(Text, Model.Network, substance);
            Note(path, warnings);
            return quality;
        }
        catch (InpException invalid)
        {
            throw Refusal(path, invalid);
        }
    }

    private static void Note(string path, IReadOnlyList<InpProblem> warnings)
    {
        foreach (var warning in warnings.Take(MostWarningsShown))
        {
            Output.Note($"warning: {path}: {warning}");
        }

        if (warnings.Count > MostWarningsShown)
        {
            Output.Note($"warning: {path}: and {warnings.Count - MostWarningsShown} more");
        }
    }

    private static UserException Refusal(string path, InpException invalid) =>
        new(string.Join("\nerror: ", invalid.Errors.Select(error => $"{path}: {error}")), invalid);
}
