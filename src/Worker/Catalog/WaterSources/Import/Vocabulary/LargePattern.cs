using System.Text.RegularExpressions;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;

/// <summary>
/// A pattern of hundreds of words. Compiled, it is many times faster, but compiling takes longer than reading a short
/// list, so that waits until the pattern has been used often.
/// </summary>
internal sealed class LargePattern(string pattern)
{
    private const int UsesWorthCompiling = 3_000;

    private readonly Regex _interpreted = new(pattern, RegexOptions.ExplicitCapture);
    private readonly Lazy<Regex> _compiled = new(() =>
        new Regex(pattern, RegexOptions.ExplicitCapture | RegexOptions.Compiled)
    );
    private long _uses;

    public Regex Regex => Interlocked.Increment(ref _uses) > UsesWorthCompiling ? _compiled.Value : _interpreted;
}
