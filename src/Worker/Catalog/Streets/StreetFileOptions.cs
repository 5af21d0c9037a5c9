using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets;

internal enum StreetField
{
    Name,
    Kind,
    Oneway,
    Bridge,
    Tunnel,
}

/// <summary>What a value in the column of kinds means.</summary>
internal sealed record KindMeaning(string Value, WayKind Kind)
{
    /// <summary>From VALUE=KIND.</summary>
    public static KindMeaning? Parse(string text)
    {
        var sign = text.LastIndexOf('=');
        var name = text[(sign + 1)..].Trim();
        var isKind = Enum.TryParse<WayKind>(name, ignoreCase: true, out var kind) && name.All(char.IsLetter);
        return sign > 0 && isKind ? new KindMeaning(Row.Clean(text[..sign]), kind) : null;
    }
}

/// <summary>What the user says of a file of streets, where the file does not say it or says it wrongly.</summary>
internal sealed record StreetFileOptions
{
    public string? Encoding { get; init; }

    public Crs? Crs { get; init; }

    /// <summary>The kind of the lines that give none.</summary>
    public WayKind? Kind { get; init; }

    public IReadOnlyDictionary<StreetField, string> Columns { get; init; } = new Dictionary<StreetField, string>();

    public IReadOnlyList<KindMeaning> Meanings { get; init; } = [];

    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    /// <summary>Empty for none.</summary>
    public string? Credit { get; init; }
}
