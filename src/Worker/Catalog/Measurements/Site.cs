namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>Where something was measured: a hydrant, or a junction of a network.</summary>
internal sealed record Site(string Id, bool IsJunction, string? Network = null)
{
    /// <summary>What a hydrant's own list calls it, where that is not its id.</summary>
    public string? ListedId { get; init; }
}

/// <summary>A flow test whose sites have been found.</summary>
internal sealed record SitedTest(FlowTestRow Row, Site Gauge, Site Flowing)
{
    /// <summary>Its number, where it is stored.</summary>
    public int? Id { get; init; }
}

internal sealed record SitedLogger(Site Site, IReadOnlyList<LoggedQuarter> Quarters);
