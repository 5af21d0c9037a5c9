using System.Diagnostics;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Tests.Support;

/// <param name="Strike">Fires must be answered again after this, with no further help.</param>
/// <param name="Mend">Brings the part back, once they are.</param>
internal sealed record Fault(Func<Task> Strike, Func<Task> Mend)
{
    /// <summary>Where nothing can be answered until the strike's last step, such as a promotion or a restart.</summary>
    public bool CountsFromEndOfStrike { get; init; }
}

/// <summary>What must not happen, by how often it did.</summary>
internal sealed record Harm(int LostFires, int TwoBodies, int WrongStatuses, int LeftHeld, int Rejected)
{
    public static Harm None { get; } = new(0, 0, 0, 0, 0);
}

internal sealed record DrillResult(int Fires, int Statuses, TimeSpan LongestWait, Harm Harm);

/// <summary>
/// Streams fires, closes and changes of status to a deployment, from before a fault until after its repair.
/// </summary>
internal sealed class FaultDrill
{
    private static readonly TimeSpan Gap = TimeSpan.FromMilliseconds(300);

    /// <summary>Fires pause at this many, or an overloaded machine would fall ever further behind.</summary>
    private const int MostOpen = 30;

    /// <summary>How many fires are sent before the strike, after it, and after the repair, at the least.</summary>
    private const int Spell = 5;

    private readonly Deployment _service;
    private readonly string _name = Guid.NewGuid().ToString("N");
    private readonly List<Fire> _fires = [];
    private readonly Dictionary<string, bool> _lastSent = [];
    private volatile int _sent;
    private volatile bool _isOver;

    private FaultDrill(Deployment service) => _service = service;

    private DispatchClient Client => _service.Client;

    public static Task<DrillResult> RunAsync(Deployment service, Fault fault) =>
        new FaultDrill(service).RunAsync(fault);

    private async Task<DrillResult> RunAsync(Fault fault)
    {
        var places = await _service.FirePlacesAsync(seed: 1);
        var streams = Task.WhenAll(SendFiresAsync(places), SendStatusesAsync());
        long struckAt;
        try
        {
            await AwaitSpellAsync();
            await fault.Strike();
            struckAt = Stopwatch.GetTimestamp();
            await AwaitSpellAsync();
            await AwaitStatusesAsync();

            await fault.Mend();
            await Task.WhenAll(_service.Workers.Select(worker => worker.WaitUntilReadyAsync()));
            await AwaitSpellAsync();
        }
        finally
        {
            _isOver = true;
        }

        await streams;
        await Task.WhenAll(_fires.Select(fire => fire.Life)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await AwaitStatusesAsync();
        await _service.SettleAsync();

        var notBefore = fault.CountsFromEndOfStrike ? struckAt : 0;
        return new DrillResult(
            _fires.Count,
            _lastSent.Count,
            _fires.Max(fire => WaitOf(fire, notBefore)),
            await HarmAsync()
        );
    }

    private async Task SendFiresAsync(GeoPoint[] places)
    {
        while (!_isOver)
        {
            var report = new IncidentReported
            {
                IncidentId = $"{_name}-{_sent}",
                Location = places[_sent % places.Length],
            };
            lock (_fires)
            {
                _fires.Add(new Fire(report.IncidentId, Stopwatch.GetTimestamp(), ReportAndCloseAsync(report)));
                _sent = _fires.Count;
            }

            do
            {
                await Task.Delay(Gap);
            } while (_fires.Count(fire => !fire.Life.IsCompleted) >= MostOpen);
        }
    }

    private async Task ReportAndCloseAsync(IncidentReported report)
    {
        await Client.ReportAsync(report);
        await Client.CloseAsync(report.IncidentId);
    }

    /// <summary>
    /// Each id gets two opposite changes with no time, and no later one that could hide their being swapped.
    /// </summary>
    private async Task SendStatusesAsync()
    {
        for (var number = 0; !_isOver; number++)
        {
            var (id, last) = ($"{_name}-{number}", number % 2 == 0);
            await SendStatusAsync(id, !last);
            await SendStatusAsync(id, last);
            _lastSent[id] = last;
            await Task.Delay(Gap);
        }
    }

    private Task SendStatusAsync(string id, bool inService) =>
        Client.SendAsync(
            Exchanges.HydrantStatusChanged,
            new HydrantStatusChanged { HydrantId = id, InService = inService }
        );

    /// <summary>Waits for some more fires to be sent, and for every one so far to be answered and closed.</summary>
    private async Task AwaitSpellAsync()
    {
        var count = _sent + Spell;
        await Deployment.UntilAsync(() => Task.FromResult(_sent >= count), "more fires are sent");
        Task[] lives;
        lock (_fires)
        {
            lives = [.. _fires.Take(count).Select(fire => fire.Life)];
        }

        await Task.WhenAll(lives);
    }

    /// <summary>Sends one more change, and waits until it has had its turn.</summary>
    private async Task AwaitStatusesAsync()
    {
        var id = Guid.NewGuid().ToString();
        await SendStatusAsync(id, inService: true);
        await _service.UntilAsync("EXISTS (SELECT FROM source_status WHERE source_id = @id)", new { id });
    }

    private TimeSpan WaitOf(Fire fire, long notBefore) =>
        Client.AnswersTo(fire.Id) is [var first, ..]
            ? Stopwatch.GetElapsedTime(Math.Max(fire.SentAt, notBefore), first.Timestamp)
            : TimeSpan.MaxValue;

    private async Task<Harm> HarmAsync()
    {
        // A fire that was published and then forgotten would be stored with its close alone.
        var planned = await _service.QueryAsync<string>("SELECT incident_id FROM plan WHERE cause = 'reported'");
        var lost = _fires.Count(fire => !fire.Life.IsCompletedSuccessfully || !planned.Contains(fire.Id));

        var versions = _fires.SelectMany(fire => Client.AnswersTo(fire.Id).GroupBy(answer => answer.Plan.Version));
        var twoBodies = versions.Count(version => version.DistinctBy(answer => answer.Body).Count() > 1);

        var statuses = await _service.QueryAsync<(string, bool)>("SELECT source_id, in_service FROM source_status");
        var wrong = _lastSent.Count(sent => !statuses.Contains((sent.Key, sent.Value)));

        var held = await _service.QueryAsync<string>("SELECT source_id FROM holding");
        string[] exchanges = [Exchanges.IncidentReported, Exchanges.IncidentClosed, Exchanges.HydrantStatusChanged];
        var rejected = await Task.WhenAll(exchanges.Select(exchange => Client.DrainAsync($"{exchange}_error")));
        return new Harm(lost, twoBodies, wrong, held.Count, rejected.Sum(queue => queue.Count));
    }

    /// <param name="Life">Ends when it has been answered, closed and released.</param>
    private sealed record Fire(string Id, long SentAt, Task Life);
}
