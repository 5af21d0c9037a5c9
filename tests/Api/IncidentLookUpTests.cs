using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Api.ApiClient;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed class IncidentLookUpTests(ServedStreet street) : IAsyncLifetime
{
    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task An_incident_has_every_version_as_it_was_published_with_its_cause()
    {
        var (client, fire) = (street.Service.Client, Street.Fire(1, id: $"火災/{Guid.NewGuid()} <b>%2F"));
        await client.ReportAsync(fire);
        await client.ReportAsync(Street.Fire(2, id: fire.IncidentId) with { Revision = 2 });
        await street.Writer.PutAsync("/v1/sources/H51/status", new { inService = false });
        await client.CloseAsync(fire.IncidentId);
        await client.VersionAsync(fire.IncidentId, 3);

        var incident = await street.Reader.GetAsync($"/v1/incidents/{Escaped(fire.IncidentId)}");

        Assert.Equal(["reported", "revised", "unsafe", "closed"], incident["versions"].Each("cause"));
        Assert.Equal(
            $"{fire.IncidentId} {ServedStreet.District} released",
            $"{incident["id"]} {incident["district"]} {incident["plan"]!["status"]}"
        );
        Assert.Equal(
            [1, 2, 2, 2],
            incident["versions"]!.AsArray().Select(version => version!["report"]!["trucks"]!.AsArray().Count)
        );
        Assert.All(client.AnswersTo(fire.IncidentId), sent =>
            Assert.True(
                JsonNode.DeepEquals(JsonNode.Parse(sent.Body), incident["versions"]![sent.Plan.Version - 1]!["plan"])
            )
        );
        Assert.True(
            JsonNode.DeepEquals(
                incident,
                JsonNode.Parse(await street.Service.RunAsync("incidents", fire.IncidentId, "--json"))
            )
        );
        Assert.Contains(
            "must leave H51, because it is out of service",
            await street.Service.RunAsync("incidents", fire.IncidentId),
            StringComparison.Ordinal
        );
        Assert.Equal(
            [fire.IncidentId],
            (await street.Reader.GetAsync("/v1/incidents?hydrant=H51&truck=T2"))["items"].Each("id")
        );
        await street.Reader.ExpectAsync(
            HttpStatusCode.NotFound,
            HttpMethod.Get,
            $"/v1/incidents/{Escaped(fire.IncidentId.Replace("%2F", "/", StringComparison.Ordinal))}"
        );
    }

    [Fact]
    public async Task Any_mix_of_filters_pages_through_exactly_the_incidents_that_match()
    {
        var random = new Random(7);
        var start = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(9));
        string[] statuses = ["complete", "partial", "none", "unverified", "released"];
        var stored = Enumerable
            .Range(100, 120)
            .Select(number => new
            {
                Id = $"i{number}",
                Status = statuses[random.Next(5)],
                District = $"区 {random.Next(3)}",
                Truck = $"T'{random.Next(3)}",
                Hydrant = $"n/{random.Next(3)}",
                At = start.AddDays(random.Next(20)).ToUniversalTime(),
            })
            .ToArray();
        var body = JsonSerializer.Serialize(
            await street.Service.Client.CloseAsync(Guid.NewGuid().ToString()),
            MessageJson.Options
        );
        await street.Service.QueryAsync<int>(
            """
            DELETE FROM incident;
            INSERT INTO incident (id, district, version, status, truck_ids, source_ids, reported_at, last_word_at)
            SELECT id, district, 1, status, ARRAY[truck], ARRAY[hydrant], at, now()
            FROM json_to_recordset(@rows::json) AS given (id text, status text, district text, truck text, hydrant text, at timestamptz);
            INSERT INTO plan (incident_id, version, cause, body, policy) SELECT id, 1, 'reported', @body, '{}' FROM incident
            """,
            new { rows = JsonSerializer.Serialize(stored, MessageJson.Options), body }
        );

        for (var trial = 0; trial < 60; trial++)
        {
            var (like, use) = (stored[random.Next(stored.Length)], random.GetItems([true, false, false], 7));
            var (from, to) = (like.At.AddDays(-random.Next(5)), like.At.AddDays(1 + random.Next(5)));
            string[] filters =
            [
                $"status={(use[6] ? "open" : $"{like.Status},none")}",
                $"district={Escaped(like.District)}",
                $"truck={Escaped(like.Truck)}",
                $"hydrant={Escaped(like.Hydrant)}",
                $"from={from.ToOffset(start.Offset):yyyy-MM-dd}",
                $"to={Escaped($"{to.ToOffset(TimeSpan.FromHours(-5)):O}")}",
            ];
            var expected = stored.Where(one =>
                (!use[0] || (use[6] ? one.Status != "released" : one.Status == like.Status || one.Status == "none"))
                && (!use[1] || one.District == like.District)
                && (!use[2] || one.Truck == like.Truck)
                && (!use[3] || one.Hydrant == like.Hydrant)
                && (!use[4] || one.At >= from)
                && (!use[5] || one.At < to)
            );

            var path =
                $"/v1/incidents?{string.Join('&', filters.Where((_, index) => use[index]).Append($"limit={random.Next(5, 40)}"))}";
            List<string> found = [];
            for (
                var page = await street.Reader.GetAsync(path);
                page is not null;
                page = page["next"] is { } next ? await street.Reader.GetAsync($"{path}&cursor={next}") : null
            )
            {
                found.AddRange(page["items"].Each("id"));
            }

            Assert.Equal(expected.OrderByDescending(one => (one.At, one.Id)).Select(one => one.Id), found);
        }

        // A truck is also found behind thousands of newer incidents.
        await street.Service.QueryAsync<int>(
            """
            INSERT INTO incident (id, version, status, truck_ids, source_ids, reported_at, last_word_at)
            SELECT 'newer ' || n, 1, 'released', '{other}', '{}', '2026-06-01', now() FROM generate_series(1, 1990) n
            """
        );
        Assert.Equal(
            stored.Count(one => one.Truck == "T'1"),
            (await street.Reader.GetAsync("/v1/incidents?truck=T'1&limit=500"))["items"]!.AsArray().Count
        );

        var overHttp = await street.Reader.GetAsync("/v1/incidents?status=open&truck=T'1&from=2026-01-05&limit=3");
        Assert.True(
            JsonNode.DeepEquals(
                overHttp,
                JsonNode.Parse(
                    await street.Service.RunAsync(
                        "incidents",
                        "--status",
                        "open",
                        "--truck",
                        "T'1",
                        "--from",
                        "2026-01-05",
                        "--limit",
                        "3",
                        "--json"
                    )
                )
            )
        );
        await street.Service.QueryAsync<int>("DELETE FROM incident");
    }

    [Theory]
    [InlineData("incidents?status=burning", "status")]
    [InlineData("incidents?from=yesterday", "from")]
    [InlineData("incidents?limit=501", "limit")]
    [InlineData("incidents?cursor=%21", "cursor")]
    [InlineData("incidents?cursor=LTEgYQ", "cursor")]
    [InlineData("incidents?truck=a%00", "truck")]
    [InlineData("incidents?truck=a&truck=b", "truck")]
    [InlineData("incidents?trucks=a", "trucks")]
    [InlineData("sources?bbox=35,137,36,138", "bbox")]
    [InlineData("sources?inService=maybe", "inService")]
    [InlineData("preplan?lat=NaN&lon=137", "lat")]
    [InlineData("preplan?lat=35", "lon")]
    public async Task A_wrong_parameter_is_named(string query, string field) =>
        Assert.Equal(
            [field],
            (await street.Reader.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Get, $"/v1/{query}"))["errors"]
                .Each("field")
        );

    [Fact]
    public async Task The_command_names_a_wrong_option()
    {
        var result = await street.Service.Cli.RunAsync("incidents", "--to", "soon");

        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
        Assert.StartsWith("error: --to must be an ISO 8601 time", result.Stderr, StringComparison.Ordinal);
    }
}
