namespace HydrantDispatch.Worker.Catalog.Measurements;

/// <summary>A flow test: the pressure at one site before and while water was drawn there or at another.</summary>
/// <param name="Line">In its file; 0 for one that was stored.</param>
/// <param name="At">Null where the test has no date.</param>
/// <param name="StaticM">Null for a crew's reading at a fire.</param>
internal sealed record FlowTestRow(
    int Line,
    string Site,
    string FlowSite,
    Moment? At,
    double? StaticM,
    double ResidualM,
    double FlowLpm
);
