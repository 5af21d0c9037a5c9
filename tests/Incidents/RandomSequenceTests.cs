using System.Globalization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Incidents;

/// <summary>
/// Drives two workers with a random history, and after each step holds what dispatch has been told against the test's
/// own record and a solve from scratch. The network is a grid of thin mains, so that water is always short.
/// </summary>
public class RandomSequenceTests
{
    private const int Side = 5;
    private const int Steps = 100;

    private static readonly string[] Hydrants = [.. Enumerable.Range(0, Side * Side).Select(cell => $"H{cell}")];

    private static readonly (string Id, int From, int To)[] Pipes =
    [
        .. Enumerable.Range(0, Side * Side).Where(cell => cell % Side > 0).Select(cell => ($"E{cell}", cell - 1, cell)),
        .. Enumerable
            .Range(Side, Side * (Side - 1))
            .Where(cell => cell % 2 == 0)
            .Select(cell => ($"N{cell}", cell - Side, cell)),
    ];

    private readonly Dictionary<string, IncidentReported> _open = [];
    private readonly Dictionary<string, (bool Usable, int Minute)> _statuses = [];
    private readonly List<(string Exchange, object Message)> _history = [];
    private readonly HashSet<string> _closed = [];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Every_checked_hydrant_is_safe_and_held_once_and_versions_only_rise(int seed)
    {
        await using var service = await Deployment.CreateAsync();
        await service.ImportNetworkAsync(Inp([]));
        await service.ImportHydrantsAsync(
            "id,lat,lon,node\n"
                + string.Concat(
                    Hydrants.Select(
                        (id, cell) => FormattableString.Invariant($"{id},{Place(cell).Lat},{Place(cell).Lon},{id}\n")
                    )
                )
        );
        await service.StartWorkersAsync(2);
        var random = new Random(seed);

        for (var step = 0; step < Steps; step++)
        {
            await TakeStepAsync(service, random, step);
            await service.SettleAsync();
            Check(service.Client, $"step {step}, {_history[^1].Message}");
        }

        // The history must have reached the cases that matter.
        var plans = service.Client.All.Select(answer => answer.Plan).ToList();
        Assert.Contains(plans, plan => plan.Status == PlanStatus.Partial);
        Assert.Contains(plans, plan => plan.Version > plan.Revision && plan.Status != PlanStatus.Released);
        Assert.Contains(plans, plan => plan.Warnings.Any(warning => warning.Code == WarningCodes.SourceWithdrawn));
    }

    private static GeoPoint Place(int cell) => Street.At(150 * (cell % Side), 150 * (cell / Side));

    private static string Inp(IEnumerable<string> closed, IEnumerable<Assignment>? draws = null) =>
        string.Join(
            '\n',
            (IEnumerable<string>)
                [
                    "[OPTIONS]",
                    "Units LPM",
                    "[RESERVOIRS]",
                    "R 50",
                    "[JUNCTIONS]",
                    .. Hydrants.Select(
                        (id, cell) =>
                            string.Create(
                                CultureInfo.InvariantCulture,
                                $"{id} {cell * 7 % 15} {draws?.SingleOrDefault(order => order.HydrantId == id)?.FlowLpm ?? 0}"
                            )
                    ),
                    "[PIPES]",
                    "Feed R H12 100 200 110",
                    .. Pipes.Select(pipe => $"{pipe.Id} H{pipe.From} H{pipe.To} 150 125 110"),
                    "[STATUS]",
                    .. closed.Select(id => $"{id} Closed"),
                    "[COORDINATES]",
                    "R 137.003 35.003",
                    .. Hydrants.Select(
                        (id, cell) => FormattableString.Invariant($"{id} {Place(cell).Lon} {Place(cell).Lat}")
                    ),
                ]
        );

    private async Task TakeStepAsync(Deployment service, Random random, int step)
    {
        var someOpen = _open.Count > 0 ? _open.Keys.Order().ElementAt(random.Next(_open.Count)) : null;
        var (usable, minute) = (random.Next(3) == 0, step + random.Next(-15, 1));
        var changedAt = DateTimeOffset.UnixEpoch.AddYears(50).AddMinutes(minute);

        IncidentReported Fire(string id, int revision) =>
            Street.Fire(random.Next(1, 5), id: id) with
            {
                Revision = revision,
                Location = Street.At(random.Next(600), random.Next(600)),
                FlowLpm = 500 * random.Next(1, 4),
            };

        // An outage is mostly lifted where there is one, or the grid would soon be dry.
        string Element(IEnumerable<string> all) =>
            random.GetItems([.. usable ? all.Where(id => !IsUsable(id)).DefaultIfEmpty(all.First()) : all], 1)[0];

        _history.Add(
            random.Next(10) switch
            {
                < 2 when someOpen is not null => (
                    Exchanges.IncidentReported,
                    Fire(someOpen, _open[someOpen].Revision + 1)
                ),
                < 4 when _open.Count > 2 => (Exchanges.IncidentClosed, new IncidentClosed { IncidentId = someOpen! }),
                4 => (
                    Exchanges.HydrantStatusChanged,
                    new HydrantStatusChanged
                    {
                        HydrantId = Element(Hydrants),
                        InService = usable,
                        ChangedAt = changedAt,
                    }
                ),
                5 => (
                    Exchanges.PipeStatusChanged,
                    new PipeStatusChanged
                    {
                        Network = "town",
                        PipeId = Element(Pipes.Select(pipe => pipe.Id)),
                        Open = usable,
                        ChangedAt = changedAt,
                    }
                ),
                6 or 7 when _history.Count > 0 => _history[random.Next(_history.Count)],
                _ => (Exchanges.IncidentReported, Fire($"fire-{step}", 1)),
            }
        );
        await ApplyAsync(service, _history[^1].Exchange, _history[^1].Message);
    }

    private async Task ApplyAsync(Deployment service, string exchange, object message)
    {
        switch (message)
        {
            case IncidentReported report:
                await service.Client.ReportAsync(report);
                if (
                    !_closed.Contains(report.IncidentId)
                    && report.Revision > (_open.GetValueOrDefault(report.IncidentId)?.Revision ?? 0)
                )
                {
                    _open[report.IncidentId] = report;
                }

                return;
            case IncidentClosed close:
                await service.Client.CloseAsync(close.IncidentId);
                _open.Remove(close.IncidentId);
                _closed.Add(close.IncidentId);
                return;
        }

        var (id, usable, at) = message is PipeStatusChanged pipe
            ? (pipe.PipeId, pipe.Open, pipe.ChangedAt!.Value)
            : (
                ((HydrantStatusChanged)message).HydrantId,
                ((HydrantStatusChanged)message).InService,
                ((HydrantStatusChanged)message).ChangedAt!.Value
            );
        var minute = (int)(at.ToUnixTimeSeconds() / 60);
        if (!_statuses.TryGetValue(id, out var known) || minute > known.Minute || (minute == known.Minute && !usable))
        {
            _statuses[id] = (usable, minute);
        }

        await service.Client.SendAsync(exchange, message);
        await service.UntilAsync(
            "EXISTS (SELECT FROM status_change WHERE element_id = @id AND usable = @Usable AND changed_at = to_timestamp(60.0 * @Minute))",
            new
            {
                id,
                _statuses[id].Usable,
                _statuses[id].Minute,
            }
        );
    }

    private bool IsUsable(string id) => !_statuses.TryGetValue(id, out var status) || status.Usable;

    private void Check(DispatchClient client, string when)
    {
        Assignment[] flowing = [.. _open.Keys.SelectMany(id => client.Latest(id).Assignments)];
        Assert.True(
            flowing.DistinctBy(order => order.HydrantId).Count() == flowing.Length,
            $"a source is held twice after {when}"
        );

        var state = InpReader
            .Read(Inp(Pipes.Select(pipe => pipe.Id).Where(id => !IsUsable(id)), flowing))
            .Network.Solve();
        Assert.All(flowing, order =>
            Assert.True(
                order.PressureM > 10 && IsUsable(order.HydrantId) && state.Pressure(order.HydrantId) > 10,
                $"{order.HydrantId} has {state.Pressure(order.HydrantId)} m after {when}"
            )
        );
        Assert.All(_open.Values, report => Assert.Equal(report.Revision, client.Latest(report.IncidentId).Revision));
        Assert.All(_closed, id => Assert.Equal(PlanStatus.Released, client.Latest(id).Status));

        foreach (var answers in client.All.GroupBy(answer => answer.Plan.IncidentId))
        {
            HydrantsAssigned[] versions =
            [
                .. answers
                    .DistinctBy(answer => answer.Body)
                    .Select(answer => answer.Plan)
                    .OrderBy(plan => plan.Version),
            ];
            Assert.Equal(Enumerable.Range(1, versions.Length), versions.Select(plan => plan.Version));
            Assert.Equal(versions.Select(plan => plan.Revision).Order(), versions.Select(plan => plan.Revision));
        }
    }
}
