namespace HydrantDispatch.Solver.Networks;

/// <summary>Values that no real pipe has. Most come from a wrong unit, a wrong column or a placeholder.</summary>
public static class PipeChecks
{
    /// <summary>Just under half an inch, the narrowest service pipe.</summary>
    public const double NarrowestM = 0.012;

    public const double WidestM = 5;

    public static IEnumerable<Pipe> ImpossibleDiameters(Network network) =>
        network.Links.OfType<Pipe>().Where(pipe => pipe.DiameterM is < NarrowestM or > WidestM);

    /// <returns>Each pipe with its roughness as the friction formula states it, such as "C 0.1" or "130 mm".</returns>
    public static IEnumerable<(Pipe Pipe, string Roughness)> ImpossibleRoughnesses(Network network) =>
        from pipe in network.Links.OfType<Pipe>()
        let roughness = IfImpossible(pipe.Roughness, network.Physics.Friction)
        where roughness is not null
        select (pipe, roughness);

    /// <summary>The ranges run from beyond the smoothest plastic to beyond the most encrusted iron.</summary>
    private static string? IfImpossible(double roughness, FrictionFormula formula) =>
        (formula, roughness) switch
        {
            (FrictionFormula.HazenWilliams, < 15 or > 170) => $"C {roughness:0.###}",
            (FrictionFormula.DarcyWeisbach, > 0.05) => $"{roughness * 1000:0.#} mm",
            (FrictionFormula.ChezyManning, < 0.005 or > 0.06) => $"n {roughness:0.####}",
            _ => null,
        };
}
