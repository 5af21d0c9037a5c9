using System.Diagnostics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Bench;

/// <summary>Seeded fires of three trucks, each beside a random hydrant.</summary>
internal sealed class Fires(Deployment service, GeoPoint[] places)
{
    private int _count;

    /// <summary>Imports ky17 with a hydrant every 150 m.</summary>
    public static async Task<Fires> OnKy17Async(Deployment service)
    {
        await service.RunAsync(
            "import",
            "network",
            Paths.PublicData("networks/ky17.inp"),
            "--name",
            "ky17",
            "--crs",
            "EPSG:3089",
            "--place-hydrants",
            "150"
        );
        return new Fires(service, await service.FirePlacesAsync(seed: 1));
    }

    public IncidentReported Next()
    {
        var number = Interlocked.Increment(ref _count);
        var place = places[number % places.Length];
        return new IncidentReported
        {
            IncidentId = $"fire-{number}",
            Location = place,
            Trucks =
            [
                .. Enumerable
                    .Range(1, 3)
                    .Select(truck => new Truck
                    {
                        TruckId = $"T{truck}",
                        Location = new GeoPoint(place.Lat + (0.004 * truck), place.Lon - 0.01),
                    }),
            ],
        };
    }

    /// <summary>Milliseconds from publishing one fire to receiving its answer.</summary>
    public async Task<double> TimeAsync(string exchange = Exchanges.IncidentReported)
    {
        var (fire, start) = (Next(), Stopwatch.GetTimestamp());
        var answer = await service.Client.AskAsync(exchange, fire, fire.IncidentId, _ => true);
        if (exchange == Exchanges.IncidentReported)
        {
            await service.Client.CloseAsync(fire.IncidentId);
        }

        return answer.Plan.Status != PlanStatus.Unverified
            ? Stopwatch.GetElapsedTime(start, answer.Timestamp).TotalMilliseconds
            : throw new InvalidOperationException($"{fire.IncidentId} was not checked");
    }

    public async Task<List<double>> TimeManyAsync(
        Func<int, bool> goOn,
        TimeSpan pause = default,
        string exchange = Exchanges.IncidentReported
    )
    {
        List<double> times = [];
        for (; goOn(times.Count); await Task.Delay(pause))
        {
            times.Add(await TimeAsync(exchange));
        }

        return times;
    }
}
