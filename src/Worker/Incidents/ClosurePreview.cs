using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A hydrant that would be cut off, or fall to its threshold or under at this flow.</summary>
internal sealed record HydrantLoss(
    string HydrantId,
    string? Address,
    GeoPoint? Location,
    bool CutOff,
    double FlowLpm,
    double ThresholdM,
    double? PressureBeforeM,
    double? PressureAfterM
);

/// <param name="Taken">Its crew has said that it is on the hydrant.</param>
internal sealed record CrewLoss(string IncidentId, string? TruckId, bool Taken, HydrantLoss Hydrant);

/// <param name="Solved">False where the model gives no sound answer, so that empty lists prove nothing.</param>
/// <param name="Crews">As things stand now, with every open incident flowing.</param>
/// <param name="Hydrants">Each alone, at the hour of highest demand.</param>
/// <param name="Untried">Hydrants of a large network that stay connected, and lean on the link least.</param>
internal sealed record ClosureEffects(
    bool Solved,
    IReadOnlyList<CrewLoss> Crews,
    IReadOnlyList<HydrantLoss> Hydrants,
    int Untried
);

/// <summary>Tells who would lose water if a link were shut. It stores nothing, and delays no fire.</summary>
internal sealed class ClosurePreview(SnapshotReader reader, NetworkCache networks, Policies policies, TimeProvider time)
{
    private const string SelectHydrants = """
        SELECT id, address, ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon,
          in_service AND network IS NOT NULL AS is_usable,
          CASE WHEN @DifferByDistrict THEN district_at(location::geometry) END AS district
        FROM source_state WHERE network = @network OR assumed_network = @network
        ORDER BY id COLLATE "C"
        """;

    private static readonly ClosureEffects Unsolved = new(Solved: false, [], [], Untried: 0);

    public async Task<ClosureEffects> OfAsync(
        NpgsqlConnection connection,
        string network,
        string linkId,
        CancellationToken cancellation
    )
    {
        var stored = await reader.ReadAsync(connection, named: null, cancellation);
        var which = new { network, policies.DifferByDistrict };
        var listed = await connection.ListAsync<Hydrant>(SelectHydrants, which, cancellation);

        var now = new SupplyMoment(time.GetUtcNow());
        var stamps = stored.Networks.Where(stamp => stamp.Name == network).ToList();
        var patience = Timeout.InfiniteTimeSpan;
        using var present = await NetworkView.OpenAsync(networks, stamps, now, patience, cancellation);
        using var peak = await NetworkView.OpenAsync(
            networks,
            stamps,
            now with
            {
                AtPeak = true,
            },
            patience,
            cancellation
        );

        Closure? ClosureIn(NetworkView view) =>
            view.States.GetValueOrDefault(network) is { } state ? new Closure(state.Mains, linkId) : null;

        if (
            ClosureIn(present) is not { IsSolved: true } shutNow
            || ClosureIn(peak) is not { IsSolved: true } shutAtPeak
        )
        {
            return Unsolved;
        }

        var crews = shutNow.Crews(stored.ToSnapshot(now.Instant, present.States, policies.General));
        var draws = listed
            .Where(hydrant => hydrant.IsUsable)
            .Select(hydrant => peak.DrawAt(network, hydrant.Id, policies.For(hydrant.District)));
        var (lost, untried) = shutAtPeak.Hydrants([.. draws.OfType<FireDraw>()], mostTried: null, cancellation);

        var byId = listed.ToDictionary(hydrant => hydrant.Id);
        HydrantLoss Described(LostDraw loss) => Describe(loss, byId.GetValueOrDefault(loss.Draw.Id));
        return new ClosureEffects(
            Solved: true,
            crews.ConvertAll(crew => new CrewLoss(crew.IncidentId, crew.TruckId, crew.Taken, Described(crew.Loss))),
            [.. lost.Select(Described)],
            untried
        );
    }

    /// <param name="hydrant">Null where an import has just taken it away.</param>
    private static HydrantLoss Describe(LostDraw loss, Hydrant? hydrant) =>
        new(
            loss.Draw.Id,
            hydrant?.Address,
            hydrant is null ? null : new GeoPoint(hydrant.Lat, hydrant.Lon),
            loss.CutOff,
            loss.Draw.FlowLpm,
            loss.Draw.ThresholdM,
            Pressures.Rounded(loss.PressureBeforeM),
            Pressures.Rounded(loss.PressureAfterM)
        );

    private sealed record Hydrant(string Id, string? Address, double Lat, double Lon, bool IsUsable, string? District);
}
