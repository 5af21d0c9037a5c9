using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>Look-ups over HTTP, one at a time, from sending the request to reading the last byte, among ten years of incidents.</summary>
internal static class LookupBench
{
    private const int Incidents = 100_000;
    private const int Templates = 400;
    private const int Trucks = 60;
    private const int Warmups = 50;
    private const int Calls = 300;
    private const int PageSize = 50;

    public static async Task<bool> RunAsync()
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers, ("Api__RequestsPerSecond", "100000"));
        await service.ImportAsync(Town.Generate(SampleTown.Junctions, SampleTown.Seed));
        await service.StartWorkersAsync();
        await FillAsync(service);

        var http = service.Workers[0].Http;
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
            "Bearer",
            (await service.RunAsync("keys", "create", "bench")).TrimEnd()
        );
        var samples = await service.QueryAsync<Sample>(
            """
            SELECT id, district, truck_ids[1] AS truck, source_ids[1] AS hydrant, to_char(reported_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"') AS time
            FROM incident WHERE id LIKE 'copy-%' AND district IS NOT NULL AND source_ids <> '{}' ORDER BY md5(id) LIMIT @count
            """,
            new { count = Warmups + Calls }
        );

        // Each search is also made in plain SQL, to check its answer.
        (string Name, Func<Sample, string> Query, string? Where)[] lookUps =
        [
            ("one incident, all versions", one => $"/{one.Id}", null),
            ("newest", _ => "", "true"),
            ("open", _ => "?status=open", "status <> 'released'"),
            (
                "released, before a time",
                one => $"?status=released&to={one.Time}",
                "status = 'released' AND reported_at < @Time::timestamptz"
            ),
            ("district", one => $"?district={one.District}", "district = @District"),
            ("truck", one => $"?truck={one.Truck}", "@Truck = ANY(truck_ids)"),
            ("unknown truck", one => $"?truck={one.Id}", "@Id = ANY(truck_ids)"),
            ("hydrant", one => $"?hydrant={one.Hydrant}", "@Hydrant = ANY(source_ids)"),
            (
                "truck and hydrant",
                one => $"?truck={one.Truck}&hydrant={one.Hydrant}",
                "@Truck = ANY(truck_ids) AND @Hydrant = ANY(source_ids)"
            ),
            (
                "two filters that never meet",
                _ => "?truck=reserve&status=open",
                "'reserve' = ANY(truck_ids) AND status <> 'released'"
            ),
            (
                "district, truck and time",
                one => $"?district={one.District}&truck={one.Truck}&from={one.Time}",
                "district = @District AND @Truck = ANY(truck_ids) AND reported_at >= @Time::timestamptz"
            ),
            ("a truck retired long ago", _ => "?truck=reserve", "'reserve' = ANY(truck_ids)"),
        ];

        var (rows, right) = (new List<string[]>(), true);
        foreach (var (name, query, where) in lookUps)
        {
            var (times, body) = (new List<double>(), Array.Empty<byte>());
            foreach (var sample in samples)
            {
                var start = Stopwatch.GetTimestamp();
                body = await http.GetByteArrayAsync($"/v1/incidents{query(sample)}");
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            var answer = JsonNode.Parse(body)!;
            string[] found = [.. (answer["items"]?.AsArray() ?? [answer]).Select(incident => $"{incident!["id"]}")];
            right &= found.SequenceEqual(
                where is null
                    ? [samples[^1].Id]
                    : await service.QueryAsync<string>(
                        $"SELECT id FROM incident WHERE {where} ORDER BY reported_at DESC, id DESC LIMIT {PageSize}",
                        samples[^1]
                    )
            );
            rows.Add([
                name,
                $"{found.Length}",
                $"{times.Skip(Warmups).Quantile(0.5):0.0}",
                $"{times.Skip(Warmups).Quantile(0.99):0.0}",
            ]);
        }

        Output.Line(
            $"{(await service.QueryAsync<long>("SELECT count(*) FROM incident"))[0]:N0} incidents; {Calls} calls of each kind after {Warmups} to warm up"
        );
        Output.Table(["look-up", ">rows in last", ">p50 ms", ">p99 ms"], rows);
        return right;
    }

    /// <summary>Has the worker answer some fires and close most, and then copies the closed ones back through the years.</summary>
    private static async Task FillAsync(Deployment service)
    {
        foreach (var (number, place) in (await service.FirePlacesAsync(seed: 1)).Take(Templates + 10).Index())
        {
            Truck[] trucks =
            [
                .. Enumerable
                    .Range(number, 3)
                    .Select(truck => new Truck { TruckId = $"pump-{truck % Trucks}", Location = place }),
            ];
            await service.Client.ReportAsync(
                new IncidentReported
                {
                    IncidentId = $"fire-{number}",
                    Location = place,
                    Trucks = trucks,
                }
            );
            if (number < Templates)
            {
                await service.Client.CloseAsync($"fire-{number}");
            }
        }

        const int Batch = 10_000;
        for (var first = 0; first < Incidents; first += Batch)
        {
            await service.QueryAsync<int>(
                """
                INSERT INTO incident (id, report, location, district, version, status, truck_ids, source_ids, reported_at, last_word_at)
                SELECT 'copy-' || n, report, location, district, version, status, truck_ids || CASE WHEN n < @Incidents / 20 THEN '{reserve}'::text[] END, source_ids, at, at
                FROM generate_series(@first, @first + @Batch - 1) n JOIN incident ON id = 'fire-' || n % @Templates,
                  LATERAL (SELECT date_trunc('second', now()) - interval '3650 days' * (1 - n::float8 / @Incidents) AS at) dated ORDER BY n;
                INSERT INTO plan (incident_id, version, cause, body, report, policy)
                SELECT 'copy-' || n, version, cause, body, report, policy FROM generate_series(@first, @first + @Batch - 1) n JOIN plan ON incident_id = 'fire-' || n % @Templates ORDER BY n
                """,
                new
                {
                    first,
                    Batch,
                    Templates,
                    Incidents,
                }
            );
        }

        await service.QueryAsync<int>("VACUUM ANALYZE incident, plan");
    }

    private sealed record Sample(string Id, string District, string Truck, string Hydrant, string Time);
}
