namespace HydrantDispatch.Solver.ServiceLines;

/// <summary>Sections that make no service line.</summary>
/// <param name="section">The index of the one at fault.</param>
public sealed class ServiceLineException(int section, string message) : Exception(message)
{
    public int Section => section;
}
