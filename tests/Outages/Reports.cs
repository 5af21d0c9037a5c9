using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Import;
using HydrantDispatch.Worker.Catalog.Outages;
using Microsoft.Extensions.Logging;

namespace HydrantDispatch.Tests.Outages;

/// <summary>Reports changes to the links of the network "north" and to sources, and reads what came of them.</summary>
internal sealed class Reports(Catalog catalog) : ILogger<OutageStore>
{
    private readonly DateTimeOffset _start = DateTimeOffset.UtcNow;

    public List<string> Log { get; } = [];

    /// <param name="minute">From now; null for a change with no time.</param>
    public Task LinkAsync(string id, bool open, int? minute = null)
    {
        var change = new PipeStatusChanged
        {
            Network = "north",
            PipeId = id,
            Open = open,
            ChangedAt = At(minute),
        };
        return new OutageStore(catalog.Pool, this).RecordAsync(change, "test", default);
    }

    public Task SourceAsync(string id, bool inService, int? minute = null)
    {
        var change = new HydrantStatusChanged
        {
            HydrantId = id,
            InService = inService,
            ChangedAt = At(minute),
        };
        return new OutageStore(catalog.Pool, this).RecordAsync(change, "test", default);
    }

    public Task<List<string>> ShutLinksAsync() =>
        catalog.QueryAsync<string>("SELECT pipe_id FROM pipe_status WHERE NOT open ORDER BY pipe_id COLLATE \"C\"");

    public Task<List<string>> SourcesOutAsync() =>
        catalog.QueryAsync<string>("SELECT id FROM source_state WHERE NOT in_service ORDER BY id COLLATE \"C\"");

    /// <summary>An element's changes in the order in which they are replayed, each as "out -30" or "in 0".</summary>
    public async Task<List<string>> HistoryAsync(string id)
    {
        var changes = await catalog.QueryAsync<(bool Usable, DateTime At)>(
            $"SELECT usable, changed_at FROM status_change WHERE element_id = '{id}' ORDER BY changed_at, id"
        );
        return changes.ConvertAll(change =>
            $"{(change.Usable ? "in" : "out")} {(int)Math.Round((change.At - _start).TotalMinutes)}"
        );
    }

    public async Task<List<StrayOutage>> StraysAsync()
    {
        await using var connection = await catalog.Pool.OpenConnectionAsync();
        return await StrayOutage.ListAsync(connection, default);
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Log.Add($"{logLevel}: {formatter(state, exception)}");

    private DateTimeOffset? At(int? minute) => minute is null ? null : _start.AddMinutes(minute.Value);
}
