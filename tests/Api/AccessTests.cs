using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Api;

[Collection(nameof(ServedStreet))]
public sealed partial class AccessTests(ServedStreet street) : IAsyncLifetime
{
    private const string Outage = """{ "inService": false, "open": false, "location": { "lat": 35, "lon": 137 } }""";

    public Task InitializeAsync() => street.ClearAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task Every_route_refuses_a_caller_with_no_key_or_a_wrong_one()
    {
        var worker = street.Service.Workers[0];
        var hash = (await street.Service.QueryAsync<string>("SELECT hash FROM api_key WHERE name = 'desk'"))[0];
        foreach (
            var (method, path) in (await RoutesAsync()).Concat([
                (HttpMethod.Get, "/v1/openapi.json"),
                (HttpMethod.Get, "/V1/ME"),
                (HttpMethod.Delete, "/v1/unknown"),
            ])
        )
        {
            foreach (var key in new[] { null, "hd_wrong", hash })
            {
                await new ApiClient(worker, key).ExpectAsync(
                    HttpStatusCode.Unauthorized,
                    method,
                    path,
                    method == HttpMethod.Get ? null : Outage
                );
            }
        }

        using var inUrl = await worker.Http.GetAsync($"/v1/me?key={street.ReadKey}&access_token={street.ReadKey}");
        Assert.Equal(
            (HttpStatusCode.Unauthorized, "Bearer"),
            (inUrl.StatusCode, inUrl.Headers.WwwAuthenticate.Single().Scheme)
        );
        Assert.Empty(await street.Service.QueryAsync<long>("SELECT id FROM status_change"));
    }

    [Fact]
    public async Task A_read_key_can_use_every_route_but_those_that_write()
    {
        var routes = (await RoutesAsync()).ToLookup(route =>
            (route.Method == HttpMethod.Get && !IsForTrucks(route.Path)) || route.Path == "/v1/what-if"
        );
        foreach (var (method, path) in routes[true])
        {
            Assert.Contains(
                await street.Reader.StatusAsync(method, path, method == HttpMethod.Get ? null : Outage),
                new[] { HttpStatusCode.OK, HttpStatusCode.BadRequest, HttpStatusCode.NotFound }
            );
        }

        foreach (var (method, path) in routes[false])
        {
            await street.Reader.ExpectAsync(
                HttpStatusCode.Forbidden,
                method,
                path,
                method == HttpMethod.Get ? null : Outage
            );
        }

        Assert.Empty(
            await street.Service.QueryAsync<string>(
                "SELECT element_id FROM status_change UNION ALL SELECT id FROM incident"
            )
        );
        foreach (var (method, path) in routes[false])
        {
            var status = await street.Writer.StatusAsync(method, path, method == HttpMethod.Get ? null : Outage);
            HttpStatusCode[] admitted =
            [
                HttpStatusCode.OK,
                HttpStatusCode.NoContent,
                HttpStatusCode.BadRequest,
                HttpStatusCode.NotFound,
                HttpStatusCode.Conflict,
            ];
            var mustSucceed =
                path.EndsWith("/status", StringComparison.Ordinal)
                || path.EndsWith("/supply", StringComparison.Ordinal);
            Assert.Contains(
                status,
                IsForTrucks(path) ? [HttpStatusCode.Forbidden]
                    : mustSucceed ? [HttpStatusCode.NoContent]
                    : admitted
            );
        }

        Assert.Equal(
            ["key:指令 1", "key:指令 1"],
            await street.Service.QueryAsync<string>("SELECT changed_by FROM status_change")
        );
    }

    [Fact]
    public async Task A_trucks_key_can_neither_read_nor_change_another_trucks_incident_by_any_route()
    {
        const string Written = """
            SELECT 'plan' FROM plan UNION ALL SELECT 'word' FROM crew_report UNION ALL SELECT 'block' FROM source_block
            UNION ALL SELECT 'action' FROM incident_action UNION ALL SELECT 'outage' FROM status_change
            UNION ALL SELECT 'rejection' FROM rejected_report UNION ALL SELECT hash FROM truck_key WHERE revoked_at IS NULL
            """;
        var theirs = Street.Fire(1, id: $"theirs-{Guid.NewGuid()}") with { Address = "their-address" };
        var ours = Street.Fire(0, eastM: 10) with { Trucks = [new Truck { TruckId = "ours" }] };
        await street.Writer.ActAsync("/v1/incidents", theirs);
        await street.Writer.ActAsync("/v1/incidents", ours);

        // With both crews on one hydrant, our plan's warnings name their truck and their incident.
        await street.Writer.ActAsync(
            $"/v1/incidents/{theirs.IncidentId}/taken",
            new { truckId = "T1", hydrantId = "H51" }
        );
        await street.Writer.ActAsync(
            $"/v1/incidents/{ours.IncidentId}/taken",
            new { truckId = "ours", hydrantId = "H51" }
        );
        var phone = await street.Writer.EnrolAsync("ours");
        await street.Service.SettleAsync();
        var before = await street.Service.QueryAsync<string>(Written);

        var word = new
        {
            theirs.IncidentId,
            truckId = "T1",
            hydrantId = "H51",
            version = 9,
            theirs.Location,
        };
        var routes = await RoutesAsync(theirs.IncidentId);
        foreach (var (method, path) in routes.Append((HttpMethod.Get, "/v1/openapi.json")))
        {
            var expected = path switch
            {
                "/v1/cab" => HttpStatusCode.OK,
                _ when path.StartsWith("/v1/cab/incidents/", StringComparison.Ordinal) => HttpStatusCode.NotFound,
                _ => HttpStatusCode.Forbidden,
            };
            var answer = await phone.ExpectAsync(expected, method, path, method == HttpMethod.Get ? null : word);
            Assert.DoesNotMatch(@"their|\bT1\b", answer.ToJsonString());
        }

        var order = Assert.Single((await phone.GetAsync("/v1/cab"))["orders"]!.AsArray())!;
        Assert.Contains(WarningCodes.TakenTwice, order["warnings"].Each("code"));
        Assert.Contains(routes, route => route.Path == $"/v1/cab/incidents/{theirs.IncidentId}/taken");
        Assert.Equal(before.Order(), (await street.Service.QueryAsync<string>(Written)).Order());
    }

    [Fact]
    public async Task A_key_is_kept_nowhere_and_its_revocation_counts_at_once_on_every_worker()
    {
        var service = street.Service;
        var key = await service.CreateKeyAsync("tablet", "write");
        ApiClient[] clients = [.. service.Workers.Select(worker => new ApiClient(worker, key))];
        var me = await clients[0].GetAsync("/v1/me");
        Assert.Equal("tablet write Asia/Tokyo", $"{me["name"]} {me["role"]} {me["timeZone"]}");
        Assert.Contains(
            "is in use",
            (await service.Cli.RunAsync("keys", "create", "tablet")).Stderr,
            StringComparison.Ordinal
        );
        using var revoked = await clients[1].ListenAsync();
        using var other = await street.Writer.ListenAsync();

        await service.RunAsync("keys", "revoke", "tablet");

        await Task.WhenAll(
            clients.Select(client => client.ExpectAsync(HttpStatusCode.Unauthorized, HttpMethod.Get, "/v1/me"))
        );
        Assert.Null(await revoked.NextAsync("none such"));
        await street.Writer.PutAsync("/v1/sources/H60/status", new { inService = true });
        Assert.NotNull(await other.NextAsync("status"));

        var list = await service.RunAsync("keys", "list", "--json");
        Assert.Equal(
            Environment.UserName,
            $"{JsonNode.Parse(list)!.AsArray().Single(entry => $"{entry!["name"]}" == "tablet")!["revokedBy"]}"
        );
        var again = await service.Cli.RunAsync("keys", "revoke", key);
        Assert.Equal(1, again.ExitCode);
        string[] kept =
        [
            list,
            again.Stderr,
            .. await service.QueryAsync<string>("SELECT api_key::text FROM api_key"),
            .. service.Workers.Select(worker => worker.Log),
        ];
        Assert.All(kept, text => Assert.DoesNotContain(key[3..], text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/v1/me")]
    [InlineData("/v1/unknown")]
    public async Task Every_answer_allows_only_this_origin_and_the_background_tiles(string path)
    {
        using var response = await street.Reader.SendAsync(HttpMethod.Get, path);
        var policy = response.Headers.GetValues("Content-Security-Policy").Single().Split("; ");

        Assert.Subset(
            policy.ToHashSet(),
            new HashSet<string>
            {
                "default-src 'none'",
                "script-src 'self'",
                "connect-src 'self' https://tiles.example:8443",
                "frame-ancestors 'none'",
            }
        );
        Assert.DoesNotContain(policy, rule => rule.Contains("unsafe", StringComparison.Ordinal));
        Assert.Equal("nosniff", response.Headers.GetValues("X-Content-Type-Options").Single());
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Placeholder();

    private static bool IsForTrucks(string path) =>
        path == "/v1/cab" || path.StartsWith("/v1/cab/", StringComparison.Ordinal);

    /// <summary>Every operation in the OpenAPI document, on things that exist where it writes.</summary>
    private async Task<List<(HttpMethod Method, string Path)>> RoutesAsync(string incidentId = "0")
    {
        List<(HttpMethod, string)> routes =
        [
            .. from path in (await street.Reader.GetAsync("/v1/openapi.json"))["paths"]!.AsObject()
            from operation in path.Value!.AsObject()
            let known = path
                .Key.Replace("{network}/pipes/{id}", "town/pipes/Last", StringComparison.Ordinal)
                .Replace("{network}/supply", "town/supply", StringComparison.Ordinal)
                .Replace("incidents/{id}", $"incidents/{incidentId}", StringComparison.Ordinal)
                .Replace("sources/{id}", "sources/H60", StringComparison.Ordinal)
            select (HttpMethod.Parse(operation.Key), Placeholder().Replace(known, "0")),
        ];
        Assert.InRange(routes.Count, 17, int.MaxValue);
        return routes;
    }
}
