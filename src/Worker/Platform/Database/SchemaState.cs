namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>
/// Whether this worker has brought the schema up to date. Until it has, nothing may use the connection pool.
/// </summary>
internal sealed class SchemaState
{
    public bool IsReady { get; set; }
}
