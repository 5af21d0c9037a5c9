namespace HydrantDispatch.Worker.Files;

/// <summary>Reads a list or a map. The format is told by the content, since names often mislead.</summary>
internal static class DataFile
{
    /// <param name="score">Finds the header in formats that do not mark it.</param>
    public static IReadOnlyList<Table> Read(string path, string? encodingName, HeaderScore score)
    {
        var limits = new Limits(path);
        var file = TextFile.Read(path, encodingName, Limits.MostBytes);
        return [file.Text.AsSpan().TrimStart() is ['{', ..] ? GeoJsonFile.Read(file, path, limits) : DelimitedText.Read(file, path, score, limits)];
    }
}
