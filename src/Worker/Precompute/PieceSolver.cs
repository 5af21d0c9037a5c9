using System.Data;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Platform;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>What became of a piece: new rows, rows that still stand, or a failure.</summary>
internal sealed record PieceOutcome
{
    public PieceResult? Result { get; init; }

    public EarlierPiece? Kept { get; init; }

    public PieceInputs? Inputs { get; init; }

    public string? Failure { get; init; }
}

/// <summary>Finds a piece's rows with as little work as its inputs allow. It stores nothing.</summary>
internal sealed partial class PieceSolver(
    NpgsqlDataSource database,
    NetworkCache cache,
    StreetCache streetCache,
    Policies policies,
    ILogger<PieceSolver> log
)
{
    /// <summary>The outcome is empty where the piece has been overtaken or done meanwhile.</summary>
    public async Task<PieceOutcome> SolveAsync(Piece piece, CancellationToken cancellation)
    {
        var earlier = piece.Forced ? null : await EarlierPiece.FindAsync(database, piece, cancellation);
        if (earlier is not null && await IsUntouchedAsync(piece, earlier.Inputs, cancellation))
        {
            return new PieceOutcome { Kept = earlier, Inputs = earlier.Inputs };
        }

        if (await ReadMapAsync(piece, cancellation) is not { } map)
        {
            return new PieceOutcome();
        }

        try
        {
            return await AnalyseAsync(piece, map, earlier, cancellation);
        }
        catch (Exception error) when (error is not (OperationCanceledException or NpgsqlException))
        {
            LogFailed(log, error, piece.District);
            return new PieceOutcome { Failure = error.Message };
        }
    }

    private static string? FirstUnusable(string[] networks, NetworkView view) =>
        Array.Find(networks, name => view.States.GetValueOrDefault(name) is not { Mains.State.Converged: true });

    /// <summary>Whether nothing has been imported or put out of service, and the networks are as they were.</summary>
    private async Task<bool> IsUntouchedAsync(Piece piece, PieceInputs before, CancellationToken cancellation)
    {
        if (before.Catalog != PieceInputs.CatalogOf(piece, policies.For(piece.District)))
        {
            return false;
        }

        using var view = await OpenAsync(piece, before.Networks, cancellation);
        return FirstUnusable(before.Networks, view) is null
            && before.Supply == PieceInputs.SupplyOf(piece, before.Networks, view);
    }

    /// <summary>Null where the catalog is no longer that of the run's start.</summary>
    private async Task<PieceMap?> ReadMapAsync(Piece piece, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        return await Piece.FindOpenAsync(connection, piece.Id, cancellation) is { Overtaken: false }
            ? await PieceMap.ReadAsync(connection, piece, policies.For(piece.District), cancellation)
            : null;
    }

    private async Task<PieceOutcome> AnalyseAsync(
        Piece piece,
        PieceMap map,
        EarlierPiece? earlier,
        CancellationToken cancellation
    )
    {
        using var view = await OpenAsync(piece, map.Networks, cancellation);
        if (FirstUnusable(map.Networks, view) is { } unusable)
        {
            return new PieceOutcome
            {
                Failure = $"the model of network '{unusable}' cannot be loaded, or does not balance",
            };
        }

        var policy = policies.For(piece.District);
        var inputs = PieceInputs.Of(piece, map, policy, view);
        if (earlier is not null && inputs.GiveSameRowsAs(earlier.Inputs))
        {
            return new PieceOutcome { Kept = earlier, Inputs = inputs };
        }

        var streets = await streetCache.GetAsync(piece.StreetStamp).WaitAsync(cancellation);
        var analysis = new PieceAnalysis(piece, map, policy, view, streets, cancellation);
        return new PieceOutcome { Result = await IdleThread.RunAsync(analysis.Run), Inputs = inputs };
    }

    /// <summary>A failure of the database is thrown, so that the piece is tried again.</summary>
    private async Task<NetworkView> OpenAsync(Piece piece, string[] networks, CancellationToken cancellation)
    {
        var stamps = piece.Networks.Where(stamp => networks.Contains(stamp.Name));
        var view = await NetworkView.OpenAsync(cache, stamps, piece.Peak, Timeout.InfiniteTimeSpan, cancellation);
        await view.WhenAllReady;
        return view;
    }

    [LoggerMessage(LogLevel.Error, "A piece of district {District} failed, so it keeps its previous result")]
    private static partial void LogFailed(ILogger log, Exception error, string district);
}
