using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>What an import has made of each source, or of each link of one network, judged by where they lie.</summary>
internal interface ISuccession
{
    /// <summary>Null for sources.</summary>
    string? Network { get; }

    /// <summary>
    /// The ids that now stand where this one stood: none where its place is gone, several where it was split.
    /// An id that was not known, or that the import does not touch, is its own successor.
    /// </summary>
    IReadOnlyList<string> SuccessorsOf(string id);

    /// <summary>Where one that has no successor stood, if it was drawn.</summary>
    MapPoint? FormerPlaceOf(string id);

    /// <summary>Whether anything has this id after the import.</summary>
    bool Exists(string id);

    /// <summary>Whether what now has this id lies about there.</summary>
    bool LiesAt(string id, MapPoint place);
}
