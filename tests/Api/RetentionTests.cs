using System.Net;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;

namespace HydrantDispatch.Tests.Api;

public sealed class RetentionTests
{
    [Fact]
    public async Task Old_released_incidents_are_erased_and_a_late_repeat_holds_nothing()
    {
        await using var service = await Street.DeployAsync(
            1,
            ("Retention__IncidentDays", "30"),
            ("Policy__ExpiryHours", "8000")
        );
        var key = await service.CreateKeyAsync("desk", "read");
        foreach (var id in (string[])["old", "recent", "expired"])
        {
            await service.Client.ReportAsync(Street.Fire(1, id: id));
            await service.Client.CloseAsync(id);
        }

        await service.Client.ReportAsync(Street.Fire(1, eastM: 560, id: "open"));
        await service.QueryAsync<int>(
            """
            UPDATE plan SET cause = 'expired' WHERE incident_id = 'expired' AND cause = 'closed';
            UPDATE incident SET reported_at = now() - interval '40 days', last_word_at = now() - interval '1 day' * CASE id WHEN 'recent' THEN 29 ELSE 31 END;
            INSERT INTO incident_action (incident_id, kind, truck_ids, done_by) VALUES ('old', 'Closed', '{T1}', 'key:desk');
            INSERT INTO notice (incident_id, version, kind, source_id, raised_at) VALUES ('old', 1, 'Move', 'H47', now());
            INSERT INTO rejected_report (digest, after_revision, readable, errors, rejected_at) VALUES ('', 0, '{}', '[]', '2020-01-01');
            INSERT INTO incident (id, version, status, truck_ids, source_ids, reported_at, last_word_at)
            SELECT 'many ' || n, 1, 'released', '{}', '{}', '2020-01-01', '2020-01-01' FROM generate_series(1, 1100) n;
            INSERT INTO plan (incident_id, version, cause, body, policy) SELECT id, 1, 'closed', '{}', '{}' FROM incident WHERE id LIKE 'many %'
            """
        );

        await service.KillWorkerAsync();
        await service.StartWorkersAsync();
        await service.UntilAsync("count(*) = 1102 FROM incident WHERE pruned");

        var api = new ApiClient(service.Workers[0], key);
        Assert.Equal(["open", "recent"], (await api.GetAsync("/v1/incidents"))["items"].Each("id").Order());
        await api.ExpectAsync(HttpStatusCode.NotFound, HttpMethod.Get, "/v1/incidents/old");
        var left = Assert.Single(
            await service.QueryAsync<string>(
                "SELECT incident::text || plan::text FROM incident JOIN plan ON incident_id = id WHERE id = 'old'"
            )
        );
        Assert.DoesNotMatch(@"\bT1\b|H47|lat", left);
        Assert.Empty(
            await service.QueryAsync<long>(
                "SELECT id FROM incident_action UNION SELECT id FROM notice UNION SELECT id FROM rejected_report"
            )
        );

        var repeat = await service.Client.ReportAsync(Street.Fire(1, id: "old"));
        Assert.Equal((PlanStatus.Released, 2), (repeat.Status, repeat.Version));
        Assert.Equal(["open"], await service.QueryAsync<string>("SELECT incident_id FROM holding"));

        var reopened = await service.Client.ReportAsync(Street.Fire(1, id: "expired") with { Revision = 2 });
        Assert.Equal((PlanStatus.Complete, 3), (reopened.Status, reopened.Version));
        Assert.Equal(["expired", "revised"], (await api.GetAsync("/v1/incidents/expired"))["versions"].Each("cause"));
    }
}
