using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>
/// Which of the trucks that have no source pump in the others' lays. One that has a relay keeps it. The lays that lack
/// the fewest come first, so that as many as possible get their water through.
/// </summary>
internal static class RelayTrucks
{
    public static List<Order> Assign(PlanDraft draft, List<Order> orders)
    {
        var posts = orders.SelectMany(PostsOf).ToList();
        if (posts.Count == 0)
        {
            return orders;
        }

        var withSource = orders.Select(order => order.Assignment.TruckId);
        var spare = draft.Report.Trucks.ExceptBy(withSource, truck => truck.TruckId).ToList();
        Dictionary<Post, string> truckOf = [];
        foreach (var post in posts)
        {
            var former = draft.LaidBefore(post.Crew)?.Relays?.ElementAtOrDefault(post.Index)?.TruckId;
            if (spare.RemoveAll(truck => truck.TruckId == former) > 0)
            {
                truckOf[post] = former!;
            }
        }

        var vacant = posts.Where(post => !truckOf.ContainsKey(post)).GroupBy(post => post.Crew);
        var filled = vacant.OrderBy(lay => lay.Count()).SelectMany(lay => lay).Take(spare.Count).ToList();
        foreach (var (post, truck) in Match(draft, spare, filled))
        {
            truckOf[post] = truck.TruckId;
        }

        return orders.ConvertAll(order => WithTrucks(order, truckOf));
    }

    private static IEnumerable<Post> PostsOf(Order order) =>
        (order.Assignment.Relays ?? []).Select((relay, index) => new Post(order.Crew, index, relay));

    /// <summary>For the least total drive. Trucks with no useful position go last.</summary>
    private static IEnumerable<(Post, Truck)> Match(PlanDraft draft, List<Truck> spare, List<Post> posts)
    {
        var located = TruckAssignment.Located(draft, spare);
        var drivesM = TruckAssignment.DrivesM(draft, located, posts.ConvertAll(post => post.Relay.Location));
        var matches = TruckMatching.Match(located.Count, posts.Count, (truck, post) => drivesM[truck][post]);
        var matched = located.Zip(matches).Where(pair => pair.Second is not null);
        var truckOf = matched.ToDictionary(pair => posts[pair.Second!.Value], pair => pair.First);

        var rest = posts.Except(truckOf.Keys).Zip(spare.Except(located));
        return truckOf.Select(pair => (pair.Key, pair.Value)).Concat(rest);
    }

    private static Order WithTrucks(Order order, Dictionary<Post, string> truckOf)
    {
        var relays = PostsOf(order).Select(post => post.Relay with { TruckId = truckOf.GetValueOrDefault(post) });
        var manned = order.Assignment with { Relays = [.. relays] };
        return order.Assignment.Relays is null ? order : order with { Assignment = manned };
    }

    private sealed record Post(Crew Crew, int Index, RelayPump Relay);
}
