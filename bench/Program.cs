using System.Globalization;
using HydrantDispatch.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// Each benchmark also checks its answers, and returns whether they were right.
var benchmarks = new Dictionary<string, Func<string[], Task<bool>>>
{
    ["solver"] = models => Task.FromResult(SolverBench.Run(models)),
    ["quality"] = models => Task.FromResult(QualityBench.Run(models)),
    ["load"] = _ => LoadBench.RunAsync(),
    ["service"] = ServiceBench.RunAsync,
    ["faults"] = FaultBench.RunAsync,
    ["nightly"] = NightlyBench.RunAsync,
    ["lays"] = LayBench.RunAsync,
    ["calibrate"] = _ => CalibrateBench.RunAsync(),
    ["import"] = _ => ImportBench.RunAsync(),
    ["import-streets"] = StreetImportBench.RunAsync,
    ["lookups"] = _ => LookupBench.RunAsync(),
    ["map"] = _ => MapBench.RunAsync(),
};

if (args is not [var name, .. var rest] || !benchmarks.TryGetValue(name, out var run))
{
    await Console.Error.WriteLineAsync(
        $"usage: scripts/bench {string.Join('|', benchmarks.Keys)} [MODEL.inp... | PART...]"
    );
    return 2;
}

return await run(rest) ? 0 : 1;
