using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Unknowns;

/// <summary>The ways in which a town differs from its model.</summary>
internal enum CauseKind
{
    // These add to the logarithm of a pipe's friction.
    EveryPipe,
    PipeSize,
    PipeTag,
    StatedRoughness,
    District,
    Neighbourhood,
    OnePipe,

    // These add to the logarithm of a junction's consumption.
    EveryDemand,
    DistrictDemand,

    /// <summary>The same, at one logged moment only. It keeps that hour's chance demand out of the model.</summary>
    Fluctuation,

    /// <summary>Metres at a reservoir, a tank or a pressure-reducing valve.</summary>
    Head,

    /// <summary>The logarithm of a throttled valve's loss, against the size at which it was found.</summary>
    Throttling,

    /// <summary>Metres lost in a hydrant's branch and barrel at 1,000 L/min.</summary>
    Barrel,
}

/// <summary>
/// Numbers the unknowns of a fit, and says which of them act on each element of the untapped model. Before any
/// evidence they are independent, and each is as likely above zero as below. Immutable.
/// </summary>
internal sealed class Causes
{
    private const double DistrictM = 3000;
    private const double NeighbourhoodM = 800;

    /// <summary>Moments this many apart share their fluctuations, which bounds the number of causes.</summary>
    private const int MostMoments = 97;

    private readonly Dictionary<(CauseKind Kind, object? Key), int> _numbers = [];
    private readonly List<CauseKind> _kinds = [];
    private readonly Dictionary<long, int> _firstFluctuation = [];
    private readonly int _firstThrottling;

    /// <param name="loggedTimesS">The moments at which pressures were logged, each once.</param>
    public Causes(Network network, IReadOnlyList<long> loggedTimesS)
    {
        var graph = new PipeGraph(network);
        var districts = graph.Patches(DistrictM);
        var neighbourhoods = graph.Patches(NeighbourhoodM);

        SparseVector OnFriction(Pipe pipe) =>
            SparseVector.Of([
                (Number(CauseKind.EveryPipe), 1),
                (Number(CauseKind.PipeSize, SizeMm(pipe)), 1),
                (Number(CauseKind.PipeTag, pipe.Tag), 1),
                (Number(CauseKind.StatedRoughness, pipe.Roughness), 1),
                (Number(CauseKind.OnePipe, pipe.Id), 1),
                .. Numbered(CauseKind.District, districts[pipe.From]),
                .. Numbered(CauseKind.Neighbourhood, neighbourhoods[pipe.From]),
            ]);

        SparseVector OnDemand(int node) =>
            SparseVector.Of([
                (Number(CauseKind.EveryDemand), 1),
                .. Numbered(CauseKind.DistrictDemand, districts[node]),
            ]);

        var nodes = Enumerable.Range(0, network.Nodes.Length).ToList();
        var sources = nodes.Where(node => network.Nodes[node] is not Junction);
        var regulators = Enumerable.Range(0, network.Links.Length).Where(link => IsRegulator(network.Links[link]));

        Friction = [.. network.Links.Select(link => link is Pipe pipe ? OnFriction(pipe) : SparseVector.Empty)];
        Demand = [.. nodes.Select(OnDemand)];
        SourceHeads = [.. sources.Select(node => (node, Add(CauseKind.Head)))];
        ValveHeads = [.. regulators.Select(link => (link, Add(CauseKind.Head)))];
        Barrel = Add(CauseKind.Barrel);
        _firstThrottling = _kinds.Count;
        _kinds.AddRange(network.Links.Select(_ => CauseKind.Throttling));

        Fluctuation = Array.ConvertAll(neighbourhoods, OnFluctuation);
        var perMoment = 1 + Fluctuation.Max(weights => weights.Indices[^1]);
        foreach (var (moment, timeS) in loggedTimesS.Index())
        {
            _firstFluctuation[timeS] = Count + (moment % MostMoments * perMoment);
        }

        _kinds.AddRange(
            Enumerable.Repeat(CauseKind.Fluctuation, Math.Min(loggedTimesS.Count, MostMoments) * perMoment)
        );
    }

    public int Count => _kinds.Count;

    /// <summary>By link: the weight of each cause in the logarithm of its friction.</summary>
    public SparseVector[] Friction { get; }

    /// <summary>By node: the weight of each cause in the logarithm of its consumption.</summary>
    public SparseVector[] Demand { get; }

    /// <summary>By node: the same for a moment's fluctuations, from <see cref="FirstFluctuation"/>.</summary>
    public SparseVector[] Fluctuation { get; }

    public (int Node, int Cause)[] SourceHeads { get; }

    public (int Link, int Cause)[] ValveHeads { get; }

    public int Barrel { get; }

    public int EveryDemand => _numbers[(CauseKind.EveryDemand, null)];

    public int Throttling(int link) => _firstThrottling + link;

    public int FirstFluctuation(long loggedTimeS) => _firstFluctuation[loggedTimeS];

    public CauseKind KindOf(int cause) => _kinds[cause];

    /// <summary>To the nearest 25 mm, so that six inches and 150 mm are one size.</summary>
    public static int SizeMm(Pipe pipe) => 25 * (int)Math.Max(Math.Round(pipe.DiameterM / 0.0252), 1);

    /// <summary>The first is the whole town's, and the others are the neighbourhoods'.</summary>
    private static SparseVector OnFluctuation(List<(int Patch, double Weight)> patches) =>
        SparseVector.Of([(0, 0.5), .. patches.Select(part => (1 + part.Patch, part.Weight))]);

    private static bool IsRegulator(Link link) =>
        link is Valve { Kind: ValveKind.PressureReducing, Initial.HasSetting: true };

    private List<(int, double)> Numbered(CauseKind kind, List<(int Patch, double Weight)> patches) =>
        patches.ConvertAll(part => (Number(kind, part.Patch), part.Weight));

    private int Number(CauseKind kind, object? key = null) =>
        _numbers.TryGetValue((kind, key), out var number) ? number : _numbers[(kind, key)] = Add(kind);

    private int Add(CauseKind kind)
    {
        _kinds.Add(kind);
        return _kinds.Count - 1;
    }
}
