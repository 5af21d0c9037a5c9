using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>What the user says of a list, where the file does not.</summary>
internal sealed record ListOptions
{
    public string? Encoding { get; init; }

    public Crs? Crs { get; init; }

    /// <summary>Whether grid coordinates are wanted where a list has degrees too.</summary>
    public bool Projected { get; init; }

    /// <summary>The kind of a row that gives none.</summary>
    public SourceKind? Kind { get; init; }

    public IReadOnlyDictionary<Field, string> Columns { get; init; } = new Dictionary<Field, string>();

    /// <summary>Of those, the ones that were named for an earlier file, and that this one need not have.</summary>
    public IReadOnlyCollection<Field> RememberedColumns { get; init; } = [];

    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    public IReadOnlyList<ValueMap> Map { get; init; } = [];

    public IReadOnlyDictionary<Quantity, Quantity.Unit> Units { get; init; } =
        new Dictionary<Quantity, Quantity.Unit>();
}
