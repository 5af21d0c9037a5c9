using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>Something wrong with a model. Line 0 stands for the file as a whole.</summary>
public sealed record InpProblem(int Line, string Text, string Cause)
{
    public override string ToString() => Line == 0 ? Cause : $"line {Line}: {Cause} ({Text})";
}

/// <summary>A model that was read, and what was passed over on the way.</summary>
public sealed record InpModel(Network Network, IReadOnlyList<InpProblem> Warnings);

/// <summary>What a model says of one substance, and what had to be assumed.</summary>
public sealed record InpQuality(QualityModel Model, IReadOnlyList<InpProblem> Warnings);

/// <summary>A model that cannot be read, with every error found in it.</summary>
public sealed class InpException(IReadOnlyList<InpProblem> errors) : Exception(string.Join('\n', errors))
{
    public IReadOnlyList<InpProblem> Errors { get; } = errors;
}

/// <summary>Abandons one line. With no message, its cause has been reported on another.</summary>
internal sealed class LineException(string cause = "") : Exception(cause);
