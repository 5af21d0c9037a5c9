using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>Where an import takes the statuses of sources, or of one network's links, with their histories.</summary>
internal sealed class StatusMoves
{
    private const string ReadSources = """
        SELECT source_id AS id, in_service AS usable, changed_at, reason, changed_by,
          ST_X(left_at) AS lon, ST_Y(left_at) AS lat
        FROM source_status ORDER BY source_id
        """;

    private const string ReadLinks = """
        SELECT pipe_id AS id, open AS usable, changed_at, reason, changed_by,
          ST_X(left_at) AS lon, ST_Y(left_at) AS lat
        FROM pipe_status WHERE network = @Network ORDER BY pipe_id
        """;

    private const string Moved = """
        id, usable, at, reason, author, ST_Point(lon, lat, 4326)
        FROM unnest(@ids, @usable, @times, @reasons, @authors, @lons, @lats)
          AS moved (id, usable, at, reason, author, lon, lat)
        """;

    private const string WriteSources = $"""
        DELETE FROM source_status WHERE source_id = ANY(@fromIds);
        INSERT INTO source_status (source_id, in_service, changed_at, reason, changed_by, left_at) SELECT {Moved}
        """;

    private const string WriteLinks = $"""
        DELETE FROM pipe_status WHERE network = @Network AND pipe_id = ANY(@fromIds);
        INSERT INTO pipe_status (network, pipe_id, open, changed_at, reason, changed_by, left_at)
        SELECT @Network, {Moved}
        """;

    private const string WriteHistories = """
        WITH old AS (
          DELETE FROM status_change WHERE element_id = ANY(@fromIds) AND network IS NOT DISTINCT FROM @Network
          RETURNING *)
        INSERT INTO status_change (network, element_id, usable, changed_at, reason, changed_by, time_doubted, ends_at)
        SELECT network, to_id, usable, changed_at, reason, changed_by, time_doubted, ends_at
        FROM old JOIN unnest(@fromIds, @toIds) AS move (from_id, to_id) ON from_id = element_id ORDER BY old.id;
        NOTIFY status_changed
        """;

    private readonly ISuccession _succession;
    private readonly HashSet<string> _takenIds;
    private readonly List<(string From, string To)> _histories = [];
    private readonly List<Status> _statuses = [];

    private StatusMoves(ISuccession succession, List<Status> statuses)
    {
        _succession = succession;
        _takenIds = [.. statuses.Select(status => status.Id)];
        var heirs = statuses.ToDictionary(status => status, HeirsOf);

        // Where several become one, an outage prevails, and the longest at that. Otherwise the latest word does.
        var outages = statuses.Where(status => !status.Usable).OrderBy(status => status.ChangedAt);
        var others = statuses.Where(status => status.Usable).OrderByDescending(status => status.ChangedAt);
        var inherited = new HashSet<string>();
        foreach (var status in outages.Concat(others))
        {
            if (heirs[status].Count == 0)
            {
                LeaveBehind(status);
            }
            else
            {
                PassOn(status, heirs[status], [.. heirs[status].Where(inherited.Add)]);
            }
        }
    }

    public List<string> Carried { get; } = [];

    /// <summary>The standing outages that this import leaves with no place.</summary>
    public List<string> Lost { get; } = [];

    public static async Task<StatusMoves> PlanAsync(
        NpgsqlConnection connection,
        ISuccession succession,
        CancellationToken cancellation
    )
    {
        var read = succession.Network is null ? ReadSources : ReadLinks;
        var statuses = await connection.ListAsync<Status>(read, new { succession.Network }, cancellation);
        return new StatusMoves(succession, statuses);
    }

    public async Task ApplyAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        if (_histories.Count == 0)
        {
            return;
        }

        var values = new
        {
            _succession.Network,
            fromIds = _histories.Select(move => move.From).ToArray(),
            toIds = _histories.Select(move => move.To).ToArray(),
            ids = _statuses.Select(status => status.Id).ToArray(),
            usable = _statuses.Select(status => status.Usable).ToArray(),
            times = _statuses.Select(status => status.ChangedAt).ToArray(),
            reasons = _statuses.Select(status => status.Reason).ToArray(),
            authors = _statuses.Select(status => status.ChangedBy).ToArray(),
            lons = _statuses.Select(status => status.Lon).ToArray(),
            lats = _statuses.Select(status => status.Lat).ToArray(),
        };
        var writeStatuses = _succession.Network is null ? WriteSources : WriteLinks;
        await connection.RunAsync($"{writeStatuses};\n{WriteHistories}", values, cancellation);
    }

    /// <summary>
    /// One that an earlier import left behind is taken up again only where its id comes back to its place.
    /// </summary>
    private IReadOnlyList<string> HeirsOf(Status status)
    {
        if (status.LeftAt is not { } place)
        {
            return _succession.SuccessorsOf(status.Id);
        }

        return _succession.Exists(status.Id) && _succession.LiesAt(status.Id, place) ? [status.Id] : [];
    }

    /// <param name="free">Those of the heirs that no weightier status has gone to.</param>
    private void PassOn(Status status, IReadOnlyList<string> heirs, List<string> free)
    {
        if (!status.Usable && !heirs.SequenceEqual([status.Id]))
        {
            Carried.Add($"the outage of {status.Id} is carried over to {string.Join(", ", heirs)}");
        }

        if (free.Count == 0)
        {
            _histories.Add((status.Id, CarryOver.SetAside(status.Id, _succession, _takenIds)));
        }
        else if (!free.SequenceEqual([status.Id]) || status.LeftAt is not null)
        {
            free.ForEach(heir => Move(status, heir, null));
        }
    }

    private void LeaveBehind(Status status)
    {
        var isNewlyLeft = status.LeftAt is null;
        if (isNewlyLeft && !status.Usable)
        {
            Lost.Add($"{status.Id} (out of service since {status.ChangedAt:u})");
        }

        var place = status.LeftAt ?? _succession.FormerPlaceOf(status.Id);
        if (_succession.Exists(status.Id))
        {
            Move(status, CarryOver.SetAside(status.Id, _succession, _takenIds), place);
        }
        else if (isNewlyLeft)
        {
            Move(status, status.Id, place);
        }
    }

    private void Move(Status status, string id, MapPoint? leftAt)
    {
        _histories.Add((status.Id, id));
        _statuses.Add(status with { Id = id, Lon = leftAt?.X, Lat = leftAt?.Y });
    }

    private sealed record Status(
        string Id,
        bool Usable,
        DateTime ChangedAt,
        string? Reason,
        string ChangedBy,
        double? Lon,
        double? Lat
    )
    {
        public MapPoint? LeftAt => Lon is null ? null : new MapPoint(Lon.Value, Lat!.Value);
    }
}
