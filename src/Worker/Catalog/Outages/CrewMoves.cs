using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>The new ids of the sources that crews are on. The planner tells each crew, once the import is in.</summary>
internal sealed class CrewMoves
{
    private readonly List<(string From, string To)> _moves = [];

    private CrewMoves(SourceSuccession succession, List<Crew> crews)
    {
        HashSet<string> takenIds = [.. crews.Select(crew => crew.SourceId)];
        var occupied = new HashSet<string>();

        // Where two sources become one, the crew whose source keeps its id has it.
        string? SuccessorOf(Crew crew) => succession.SuccessorsOf(crew.SourceId).SingleOrDefault();
        foreach (var crew in crews.OrderByDescending(crew => SuccessorOf(crew) == crew.SourceId))
        {
            var (id, successor) = (crew.SourceId, SuccessorOf(crew));
            if (successor is null || !occupied.Add(successor))
            {
                Lost.Add($"{id} (held by incident {crew.IncidentId})");
                if (succession.Exists(id))
                {
                    _moves.Add((id, CarryOver.SetAside(id, succession, takenIds)));
                }
            }
            else if (successor != id)
            {
                Carried.Add($"the crew of incident {crew.IncidentId} stays on {id}, which is now {successor}");
                _moves.Add((id, successor));
            }
        }
    }

    public List<string> Carried { get; } = [];

    /// <summary>The held sources that this import takes away.</summary>
    public List<string> Lost { get; } = [];

    public static async Task<CrewMoves> PlanAsync(
        NpgsqlConnection connection,
        SourceSuccession succession,
        CancellationToken cancellation
    )
    {
        const string Read = """
            SELECT source_id, string_agg(incident_id, ' and ' ORDER BY incident_id) AS incident_id
            FROM holding GROUP BY source_id ORDER BY source_id
            """;
        return new CrewMoves(succession, await connection.ListAsync<Crew>(Read, null, cancellation));
    }

    public async Task ApplyAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        // By way of ids that no source can have, since the key is checked row by row and two ids may swap.
        const string Move = """
            UPDATE holding SET source_id = chr(1) || source_id, planned_as = coalesce(planned_as, source_id)
            WHERE source_id = ANY(@fromIds);
            UPDATE holding SET source_id = to_id, planned_as = nullif(planned_as, to_id)
            FROM unnest(@fromIds, @toIds) AS move (from_id, to_id) WHERE source_id = chr(1) || from_id
            """;
        var values = new
        {
            fromIds = _moves.Select(move => move.From).ToArray(),
            toIds = _moves.Select(move => move.To).ToArray(),
        };
        await connection.RunAsync(Move, values, cancellation);
    }

    private sealed record Crew(string SourceId, string IncidentId);
}
