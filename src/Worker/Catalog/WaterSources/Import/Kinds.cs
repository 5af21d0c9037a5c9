using HydrantDispatch.Contracts;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>The kinds of source by the names that flags, reports and the database give them.</summary>
internal static class Kinds
{
    public static string Name(this SourceKind kind) =>
        kind == SourceKind.OpenWater ? "open-water" : kind.ToString().ToLowerInvariant();

    public static SourceKind? Parse(string name) =>
        Enum.GetValues<SourceKind>().Where(kind => kind.Name() == name).Cast<SourceKind?>().FirstOrDefault();
}
