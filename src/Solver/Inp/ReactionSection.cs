using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>
/// The [REACTIONS] section. Only first-order decay is supported. Any other law is refused where it would act, since a
/// coefficient means something else under it; many models state one and leave its coefficients at zero.
/// </summary>
internal sealed class ReactionSection
{
    private readonly Network _network;
    private readonly InpUnits _units;
    private readonly IdIndex<Node> _nodes;
    private readonly IdIndex<Link> _links;

    // Rates of decay are positive, and in the file's units. Null stands for the global rate.
    private readonly double?[] _bulk;
    private readonly double?[] _wall;
    private readonly double?[] _tank;
    private readonly Dictionary<Place, InpLine> _orders = [];
    private double _globalBulk;
    private double _globalWall;
    private double _correlation;
    private InpLine? _limit;

    public ReactionSection(InpFile file, Network network, InpUnits units, IdIndex<Node> nodes)
    {
        (_network, _units, _nodes) = (network, units, nodes);
        _links = new IdIndex<Link>("link", network.Links, link => link.Id);
        _bulk = new double?[network.Links.Length];
        _wall = new double?[network.Links.Length];
        _tank = new double?[network.Nodes.Length];
        file.Read("REACTIONS", Read);

        foreach (var order in _orders.Where(order => Decays(order.Key)))
        {
            file.Try(order.Value, line => Require(line.Number(2, "order") == 1, "only first-order decay is supported"));
        }

        if (_limit is not null && (Decays(Place.Bulk) || Decays(Place.Tank)))
        {
            file.Try(_limit, line => Require(line.Number(2, "limit") == 0, "a limiting potential is not supported"));
        }
    }

    private enum Place
    {
        Bulk,
        Wall,
        Tank,
    }

    public bool HasDecay => Enum.GetValues<Place>().Any(Decays);

    public ImmutableArray<double> BulkDecayPerS() =>
        [.. _network.Links.Select((link, index) => link is Pipe ? (_bulk[index] ?? _globalBulk) / Timing.DayS : 0)];

    public ImmutableArray<double> TankDecayPerS() =>
        [.. _network.Nodes.Select((node, index) => node is Tank ? (_tank[index] ?? _globalBulk) / Timing.DayS : 0)];

    public ImmutableArray<double> WallDecayMs()
    {
        var unitMs = _units.Length / Timing.DayS;
        return
        [
            .. _network.Links.Select(
                (link, index) => link is Pipe pipe ? (_wall[index] ?? UsualWall(pipe)) * unitMs : 0
            ),
        ];
    }

    private static void Require(bool isMet, string cause)
    {
        if (!isMet)
        {
            throw new LineException(cause);
        }
    }

    private static Place PlaceAt(InpLine line, int word) =>
        line.Choice(word, "kind of reaction", ("BULK", Place.Bulk), ("WALL", Place.Wall), ("TANK", Place.Tank));

    private static double DecayAt(InpLine line, int word)
    {
        var coefficient = line.Number(word, "coefficient");
        Require(coefficient <= 0, "growth is not supported; a coefficient of decay has a minus sign");
        return Math.Abs(coefficient);
    }

    private bool Decays(Place place)
    {
        var rates = place switch
        {
            Place.Bulk => BulkDecayPerS(),
            Place.Wall => WallDecayMs(),
            _ => TankDecayPerS(),
        };
        return rates.Any(rate => rate > 0);
    }

    private double UsualWall(Pipe pipe) =>
        _network.Physics.Friction switch
        {
            _ when _correlation == 0 => _globalWall,
            FrictionFormula.HazenWilliams => _correlation / pipe.Roughness,
            FrictionFormula.DarcyWeisbach => _correlation / Math.Abs(Math.Log(pipe.Roughness / pipe.DiameterM)),
            _ => _correlation * pipe.Roughness,
        };

    private void Read(InpLine line)
    {
        if (line.Has(0, "ORDER"))
        {
            _orders[PlaceAt(line, 1)] = line;
        }
        else if (line.Has(0, "LIMIT"))
        {
            _limit = line;
        }
        else if (line.Has(0, "ROUG"))
        {
            _correlation = DecayAt(line, 2);
        }
        else if (line.Has(0, "GLOB"))
        {
            var isBulk = line.Choice(1, "kind of reaction", ("BULK", true), ("WALL", false));
            ref var rate = ref isBulk ? ref _globalBulk : ref _globalWall;
            rate = DecayAt(line, 2);
        }
        else if (PlaceAt(line, 0) == Place.Tank)
        {
            _nodes.Set(_tank, line, 1, word => DecayAt(line, word));
        }
        else
        {
            _links.Set(line.Has(0, "BULK") ? _bulk : _wall, line, 1, word => DecayAt(line, word));
        }
    }
}
