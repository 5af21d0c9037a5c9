namespace HydrantDispatch.Contracts;

/// <summary>The durable fanout exchange of each message.</summary>
public static class Exchanges
{
    public const string IncidentReported = "hydrant-dispatch.incident-reported";
    public const string IncidentClosed = "hydrant-dispatch.incident-closed";
    public const string SourceTaken = "hydrant-dispatch.source-taken";
    public const string SourceBlocked = "hydrant-dispatch.source-blocked";
    public const string HydrantStatusChanged = "hydrant-dispatch.hydrant-status-changed";
    public const string PipeStatusChanged = "hydrant-dispatch.pipe-status-changed";
    public const string SupplyMeasured = "hydrant-dispatch.supply-measured";
    public const string HydrantsAssigned = "hydrant-dispatch.hydrants-assigned";
    public const string MessageRejected = "hydrant-dispatch.message-rejected";
}
