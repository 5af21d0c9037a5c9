using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Outages;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

internal static class OutageRoutes
{
    private const string Tag = "Outages";

    public static void Map(RouteLanes lanes)
    {
        lanes
            .LookUps.MapGet("/outages", StandingOutage.ListAsync)
            .WithTags(Tag)
            .WithSummary("Every source that is out of service, and every link that is reported closed");
        lanes
            .Solves.MapGet("/outages/cut-off", ListCutOffAsync)
            .WithTags(Tag)
            .WithSummary("The hydrants that no water reaches, in networks that have a link reported closed");
    }

    private static async Task<List<Source>> ListCutOffAsync(
        NpgsqlDataSource database,
        NetworkCache cache,
        TimeProvider time,
        CancellationToken cancellation
    )
    {
        List<NetworkStamp> stamps;
        await using (var connection = await database.OpenConnectionAsync(cancellation))
        {
            stamps = await NetworkStamp.ListAsync(connection, cancellation);
        }

        var now = new SupplyMoment(time.GetUtcNow());
        var disturbed = stamps.Where(HasClosedLink);
        using var view = await NetworkView.OpenAsync(cache, disturbed, now, Timeout.InfiniteTimeSpan, cancellation);
        string[] ids = [.. view.States.Values.OfType<NetworkState>().SelectMany(CutOffIn)];

        // A hydrant with no network is only assumed to be on its main.
        const string Clauses = """id = ANY(@ids) AND network IS NOT NULL AND in_service ORDER BY id COLLATE "C" """;
        return await Source.WhereAsync(database, Clauses, new { ids }, cancellation);
    }

    private static bool HasClosedLink(NetworkStamp stamp) =>
        stamp.LinkChanges.GroupBy(change => change.LinkId).Any(story => !story.Last().Open);

    private static IEnumerable<string> CutOffIn(NetworkState network) =>
        network.NodeOfHydrant.Where(tap => network.Mains.State.IsCutOff(tap.Value)).Select(tap => tap.Key);
}
