using HydrantDispatch.Samples;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using Npgsql;

namespace HydrantDispatch.Bench;

/// <summary>
/// The import commands as a user runs them, start-up included, on one large generated town with lists of two sizes.
/// </summary>
internal static class ImportBench
{
    private const int Junctions = 100_000;
    private const double FarthestFromPipeM = 25;

    private static readonly int[] Sizes = [20_000, 200_000];

    public static async Task<bool> RunAsync()
    {
        using var folder = new TempFolder();
        var town = Town.Generate(Junctions, seed: 1);
        var model = folder.Write("town.inp", town.Inp);
        var network = InpReader.Read(town.Inp).Network;
        List<string[]> rows = [];
        var right = true;
        foreach (var size in Sizes)
        {
            await using var servers = await PrivateServers.StartAsync();
            await servers.StopAsync(Server.RabbitMq);
            var list = folder.Write("hydrants.csv", List(network, size));

            async Task TimeAsync(string what, int expected, params string[] arguments)
            {
                var (seconds, peakBytes) = await Measure.ProgramAsync(
                    ["import", .. arguments, "--crs", Town.Crs],
                    servers.Postgres
                );
                var tapped = await TappedAsync(servers.Postgres);
                right &= tapped == expected;
                rows.Add([what, $"{tapped:N0}", $"{seconds:0.0}", $"{peakBytes / 1e6:0}"]);
            }

            await TimeAsync($"network of {network.Links.Length:N0} links", 0, "network", model, "--name", "town");
            await TimeAsync($"{size:N0} hydrants", size, "hydrants", list);
            await TimeAsync("the same list again", size, "hydrants", list);
            await TimeAsync("the network again", size, "network", model, "--name", "town");
        }

        Output.Table(["import", ">hydrants tapped", ">seconds", ">peak MB"], rows);
        return right;
    }

    /// <summary>
    /// Hydrants beside random points of random pipes, in the town's grid, so that each must be transformed and must
    /// find a pipe.
    /// </summary>
    private static string List(Network network, int size)
    {
        var random = new Random(size);
        Pipe[] pipes = [.. network.Links.OfType<Pipe>()];
        string Row(int number)
        {
            var pipe = pipes[random.Next(pipes.Length)];
            var onPipe = network.PathOf(pipe)!.At(random.NextDouble());
            var awayM = random.NextDouble() * FarthestFromPipeM;
            var (sin, cos) = double.SinCosPi(2 * random.NextDouble());
            var easting = onPipe.X + (awayM * cos);
            var northing = onPipe.Y + (awayM * sin);
            return $"H{number},消火栓,{easting:0.00},{northing:0.00},{pipe.DiameterM * 1000:0},本町{number}番\n";
        }

        return "id,kind,easting,northing,diameter,address\n" + string.Concat(Enumerable.Range(1, size).Select(Row));
    }

    private static async Task<long> TappedAsync(string postgres)
    {
        await using var database = NpgsqlDataSource.Create(postgres);
        await using var count = database.CreateCommand("SELECT count(tap_pipe) FROM source");
        return (long)(await count.ExecuteScalarAsync())!;
    }
}
