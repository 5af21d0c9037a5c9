using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>Keeps outages and crews at their places through an import, whatever becomes of the ids.</summary>
internal sealed class CarryOver
{
    private readonly List<StatusMoves> _statuses;
    private readonly CrewMoves _crews;

    private CarryOver(List<StatusMoves> statuses, CrewMoves crews) => (_statuses, _crews) = (statuses, crews);

    /// <summary>A line for each outage and crew that is now under another id.</summary>
    public IReadOnlyList<string> Carried => [.. _statuses.SelectMany(moves => moves.Carried), .. _crews.Carried];

    /// <summary>Why the import is refused unless it is forced; null where everything can be carried over.</summary>
    public string? Objection =>
        Lost.Count == 0
            ? null
            : $"nothing in the new data stands in the place of {string.Join("; ", Lost)}. Lift each outage or close "
                + "each incident first, or add --force";

    /// <summary>What a forced import has left behind, and the outages that belong to nothing from before.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    private List<string> Lost => [.. _statuses.SelectMany(moves => moves.Lost), .. _crews.Lost];

    /// <summary>Says what would be carried over, and changes nothing.</summary>
    /// <param name="links">Null where the import changes no network.</param>
    public static async Task<CarryOver> PlanAsync(
        NpgsqlConnection connection,
        SourceSuccession sources,
        LinkSuccession? links,
        CancellationToken cancellation
    )
    {
        List<StatusMoves> statuses = [await StatusMoves.PlanAsync(connection, sources, cancellation)];
        if (links is not null)
        {
            statuses.Add(await StatusMoves.PlanAsync(connection, links, cancellation));
        }

        return new CarryOver(statuses, await CrewMoves.PlanAsync(connection, sources, cancellation));
    }

    /// <summary>
    /// The last step before the commit. It stops planning first, so that no outage or crew comes in unseen.
    /// </summary>
    /// <param name="path">Of the imported file, for the refusal.</param>
    public static async Task<CarryOver> RunAsync(
        CatalogChange change,
        SourceSuccession sources,
        LinkSuccession? links,
        string path,
        bool force,
        CancellationToken cancellation
    )
    {
        await change.StopPlanningAsync(cancellation);
        var carryOver = await PlanAsync(change.Connection, sources, links, cancellation);
        if (carryOver.Objection is not null && !force)
        {
            throw new UserException($"{path}: nothing was stored: {carryOver.Objection}");
        }

        foreach (var moves in carryOver._statuses)
        {
            await moves.ApplyAsync(change.Connection, cancellation);
        }

        await carryOver._crews.ApplyAsync(change.Connection, cancellation);
        var strays = await StrayOutage.ListAsync(change.Connection, cancellation);
        carryOver.Warnings =
        [
            .. carryOver._crews.Lost.Select(crew => $"{crew} is withdrawn, and that crew will get a new plan"),
            .. strays.Select(stray => stray.Warning()),
        ];
        return carryOver;
    }

    /// <summary>An id for what belonged to a place that is gone, where its own id now means another place.</summary>
    /// <param name="taken">Gains the new id.</param>
    public static string SetAside(string id, ISuccession succession, HashSet<string> taken)
    {
        var aside = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"{id}~{number}")
            .First(candidate => !succession.Exists(candidate) && !taken.Contains(candidate));
        taken.Add(aside);
        return aside;
    }
}
