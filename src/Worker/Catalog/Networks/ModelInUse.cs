using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>A stored network's model as plans use it: calibrated if it is, and with no outage.</summary>
internal static class ModelInUse
{
    /// <exception cref="UserException">There is no such network.</exception>
    public static async Task<Network> ReadAsync(
        NpgsqlConnection connection,
        string name,
        CancellationToken cancellation
    )
    {
        var (inp, durationS) = await connection.FindAsync<(string?, long?)>(
            "SELECT inp, duration_s FROM network JOIN network_version USING (name, version) WHERE name = @name",
            new { name },
            cancellation
        );
        if (inp is not null)
        {
            return Parse(inp, durationS);
        }

        var names = await connection.ListAsync<string>("SELECT name FROM network ORDER BY name", null, cancellation);
        var known = Words.Some(names.Select(Words.Quote).DefaultIfEmpty("none"));
        throw new UserException($"there is no network {Words.Quote(name)}; those stored are: {known}");
    }

    /// <param name="durationS">What its import was given, in place of the model's own.</param>
    public static Network Parse(string inp, long? durationS)
    {
        var network = InpReader.Read(inp).Network;
        return network with { Timing = network.Timing with { DurationS = durationS ?? network.Timing.DurationS } };
    }
}
