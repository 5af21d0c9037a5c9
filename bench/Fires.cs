using System.Diagnostics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Bench;

/// <summary>Seeded fires of three trucks, each beside a random hydrant.</summary>
internal sealed class Fires(Deployment service, GeoPoint[] places)
{
    private int _count;

    /// <summary>How many have been made.</summary>
    public int Count => _count;

    /// <summary>Imports ky17 with a hydrant every 150 m.</summary>
    public static async Task<Fires> OnKy17Async(Deployment service)
    {
        var model = Paths.PublicData("networks/ky17.inp");
        string[] options = ["--name", "ky17", "--crs", "EPSG:3089", "--place-hydrants", "150"];
        await service.RunAsync(["import", "network", model, .. options]);
        return new Fires(service, await service.FirePlacesAsync(seed: 1));
    }

    public IncidentReported Next()
    {
        var number = Interlocked.Increment(ref _count);
        var place = places[number % places.Length];
        Truck TruckOf(int truck) =>
            new()
            {
                TruckId = $"T{number}-{truck}",
                Location = new GeoPoint(place.Lat + (0.004 * truck), place.Lon - 0.01),
            };

        return new IncidentReported
        {
            IncidentId = $"fire-{number}",
            Location = place,
            Trucks = [TruckOf(1), TruckOf(2), TruckOf(3)],
        };
    }

    /// <summary>Milliseconds from publishing one fire to receiving its answer.</summary>
    public async Task<double> TimeAsync(string exchange = Exchanges.IncidentReported)
    {
        var fire = Next();
        var start = Stopwatch.GetTimestamp();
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
        while (goOn(times.Count))
        {
            times.Add(await TimeAsync(exchange));
            await Task.Delay(pause);
        }

        return times;
    }
}
