using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// Look-ups over HTTP, one at a time, from sending the request to reading the last byte, among ten years of incidents.
/// </summary>
internal static class LookupBench
{
    private const int Incidents = 100_000;
    private const int Templates = 400;
    private const int Trucks = 60;
    private const int Warmups = 50;
    private const int Calls = 300;
    private const int PageSize = 50;

    private const string SelectSamples = """
        SELECT id, district, truck_ids[1] AS truck, source_ids[1] AS hydrant,
          to_char(reported_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"') AS time
        FROM incident WHERE id LIKE 'copy-%' AND district IS NOT NULL AND source_ids <> '{}'
        ORDER BY md5(id) LIMIT @count
        """;

    /// <summary>The oldest twentieth also list the truck 'reserve'.</summary>
    private const string CopyBatch = """
        INSERT INTO incident
          (id, report, location, district, version, status, truck_ids, source_ids, reported_at, last_word_at)
        SELECT 'copy-' || n, report, location, district, version, status,
          truck_ids || CASE WHEN n < @Incidents / 20 THEN '{reserve}'::text[] END, source_ids, at, at
        FROM generate_series(@first, @first + @Batch - 1) n JOIN incident ON id = 'fire-' || n % @Templates,
          LATERAL (SELECT date_trunc('second', now()) - interval '3650 days' * (1 - n::float8 / @Incidents) AS at) dated
        ORDER BY n;

        INSERT INTO plan (incident_id, version, cause, body, report, policy)
        SELECT 'copy-' || n, version, cause, body, report, policy
        FROM generate_series(@first, @first + @Batch - 1) n JOIN plan ON incident_id = 'fire-' || n % @Templates
        ORDER BY n
        """;

    private static readonly LookUp[] LookUps =
    [
        new("one incident, all versions", one => $"/{one.Id}", "id = @Id"),
        new("newest", _ => "", "true"),
        new("open", _ => "?status=open", "status <> 'released'"),
        new(
            "released, before a time",
            one => $"?status=released&to={one.Time}",
            "status = 'released' AND reported_at < @Time::timestamptz"
        ),
        new("district", one => $"?district={one.District}", "district = @District"),
        new("truck", one => $"?truck={one.Truck}", "@Truck = ANY(truck_ids)"),
        new("unknown truck", one => $"?truck={one.Id}", "@Id = ANY(truck_ids)"),
        new("hydrant", one => $"?hydrant={one.Hydrant}", "@Hydrant = ANY(source_ids)"),
        new(
            "truck and hydrant",
            one => $"?truck={one.Truck}&hydrant={one.Hydrant}",
            "@Truck = ANY(truck_ids) AND @Hydrant = ANY(source_ids)"
        ),
        new(
            "two filters that never meet",
            _ => "?truck=reserve&status=open",
            "'reserve' = ANY(truck_ids) AND status <> 'released'"
        ),
        new(
            "district, truck and time",
            one => $"?district={one.District}&truck={one.Truck}&from={one.Time}",
            "district = @District AND @Truck = ANY(truck_ids) AND reported_at >= @Time::timestamptz"
        ),
        new("a truck retired long ago", _ => "?truck=reserve", "'reserve' = ANY(truck_ids)"),
    ];

    public static async Task<bool> RunAsync()
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers, ("Api__RequestsPerSecond", "100000"));
        await service.ImportAsync(Town.Generate(SampleTown.Junctions, SampleTown.Seed));
        await service.StartWorkersAsync();
        await FillAsync(service);

        var key = (await service.RunAsync("keys", "create", "bench")).TrimEnd();
        var http = service.Workers[0].Http;
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
        var samples = await service.QueryAsync<Sample>(SelectSamples, new { count = Warmups + Calls });

        List<string[]> rows = [];
        var right = true;
        foreach (var lookUp in LookUps)
        {
            var (times, found) = await TimeAsync(http, samples.Select(lookUp.Query));
            var sql =
                $"SELECT id FROM incident WHERE {lookUp.Where} ORDER BY reported_at DESC, id DESC LIMIT {PageSize}";
            right &= found.SequenceEqual(await service.QueryAsync<string>(sql, samples[^1]));
            rows.Add([lookUp.Name, $"{found.Length}", $"{times.Quantile(0.5):0.0}", $"{times.Quantile(0.99):0.0}"]);
        }

        var stored = (await service.QueryAsync<long>("SELECT count(*) FROM incident"))[0];
        Output.Line($"{stored:N0} incidents; {Calls} calls of each kind after {Warmups} to warm up");
        Output.Table(["look-up", ">rows in last", ">p50 ms", ">p99 ms"], rows);
        return right;
    }

    /// <returns>The times after the warm-up, and the incidents in the last answer.</returns>
    private static async Task<(List<double> Ms, string[] Ids)> TimeAsync(HttpClient http, IEnumerable<string> queries)
    {
        List<double> times = [];
        byte[] body = [];
        foreach (var query in queries)
        {
            var start = Stopwatch.GetTimestamp();
            body = await http.GetByteArrayAsync($"/v1/incidents{query}");
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        var answer = JsonNode.Parse(body)!;
        var incidents = answer["items"]?.AsArray() ?? [answer];
        return (times[Warmups..], [.. incidents.Select(incident => $"{incident!["id"]}")]);
    }

    /// <summary>
    /// Has the worker answer some fires and close most, and then copies the closed ones back through the years.
    /// </summary>
    private static async Task FillAsync(Deployment service)
    {
        var places = await service.FirePlacesAsync(seed: 1);
        foreach (var (number, place) in places.Take(Templates + 10).Index())
        {
            var truckIds = Enumerable.Range(number, 3).Select(truck => $"pump-{truck % Trucks}");
            var fire = new IncidentReported
            {
                IncidentId = $"fire-{number}",
                Location = place,
                Trucks = [.. truckIds.Select(id => new Truck { TruckId = id, Location = place })],
            };
            await service.Client.ReportAsync(fire);
            if (number < Templates)
            {
                await service.Client.CloseAsync($"fire-{number}");
            }
        }

        const int Batch = 10_000;
        for (var first = 0; first < Incidents; first += Batch)
        {
            var values = new
            {
                first,
                Batch,
                Templates,
                Incidents,
            };
            await service.QueryAsync<int>(CopyBatch, values);
        }

        await service.QueryAsync<int>("VACUUM ANALYZE incident, plan");
    }

    /// <param name="Where">The same search in plain SQL, to check its answer.</param>
    private sealed record LookUp(string Name, Func<Sample, string> Query, string Where);

    private sealed record Sample(string Id, string District, string Truck, string Hydrant, string Time);
}
