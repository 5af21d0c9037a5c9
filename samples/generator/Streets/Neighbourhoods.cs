using HydrantDispatch.Samples.Geography;

namespace HydrantDispatch.Samples.Streets;

/// <summary>Fills the ground between the roads with grids of lanes, each at its own angle and block size.</summary>
internal sealed class Neighbourhoods(StreetMap map, Land land, Random random)
{
    private const double SpacingM = 560;
    private const double OldTownM = 600;

    private readonly SpotIndex<Grid> grids = new(SpacingM);
    private readonly Func<Spot, double> driftEast = random.Waves(900);
    private readonly Func<Spot, double> driftNorth = random.Waves(900);
    private readonly List<(Corner From, Spot Towards, StreetKind Kind)> looseEnds = [];

    public void Draw()
    {
        Grid[] all = [.. random.Scatter(land.ReachM, SpacingM).Select(LayOutGrid)];
        foreach (var grid in all)
        {
            grids.Add(grid.Origin, grid);
        }

        foreach (var grid in all.Where(grid => grid.IsBuiltUp))
        {
            DrawLanes(grid, PlaceCorners(grid));
        }

        foreach (var (from, towards, kind) in looseEnds)
        {
            if (map.Nearest(towards, 42, corner => corner != from && IsDry(corner.At, marginM: -12)) is { } to)
            {
                map.JoinIfClear(from, to, kind);
            }
        }
    }

    private Grid LayOutGrid(Spot origin)
    {
        var outward = origin - land.NearestCentre(origin).At;
        var isOldTown = outward.Length < OldTownM;
        var angle = outward.Angle + random.Between(-0.3, 0.3) + (random.Next(2) * Math.PI / 2);
        var (along, across) = isOldTown
            ? (random.Between(40, 46), random.Between(44, 52))
            : (random.Between(48, 58), random.Between(58, 78));
        return new Grid(origin, Spot.Polar(angle, along), Spot.Polar(angle, across).Left)
        {
            BlockLength = isOldTown ? 2 : random.Next(2, 4),
            DriftM = random.Between(5, 45),
            Kind = random.Happens(isOldTown ? 0.4 : 0.12) ? StreetKind.OldLane : StreetKind.Lane,
            IsBuiltUp = outward.Length < Land.CentreReachM - 300 && !random.Happens(outward.Length > 1200 ? 0.2 : 0),
        };
    }

    private Spot Locate(Grid grid, int column, int row)
    {
        var straight = grid.Origin + (grid.Along * column) + (grid.Across * row);
        return straight + (new Spot(driftEast(straight), driftNorth(straight)) * grid.DriftM);
    }

    private bool IsDry(Spot at, double marginM) => Math.Abs(land.FromRiverM(at)) > Land.RiverBankM + marginM;

    private bool IsFreeGround(Spot at) =>
        map.Nearest(at, 36) is null && IsDry(at, marginM: 25) && land.HillOf(at) is null;

    private OrderedDictionary<(int Column, int Row), Corner> PlaceCorners(Grid grid)
    {
        var corners = new OrderedDictionary<(int, int), Corner>();
        var columns = (int)(0.9 * SpacingM / grid.Along.Length);
        var rows = (int)(0.9 * SpacingM / grid.Across.Length);
        for (var row = -rows; row <= rows; row++)
        {
            for (var column = -columns; column <= columns; column++)
            {
                var at = Locate(grid, column, row);
                if (grids.Nearest(at, SpacingM) == grid && IsFreeGround(at))
                {
                    corners[(column, row)] = map.Add(at);
                }
            }
        }

        return corners;
    }

    private void DrawLanes(Grid grid, OrderedDictionary<(int Column, int Row), Corner> corners)
    {
        foreach (var ((column, row), corner) in corners)
        {
            foreach (var (right, up) in (ReadOnlySpan<(int, int)>)[(1, 0), (-1, 0), (0, 1), (0, -1)])
            {
                var isCollector = up == 0 ? row % 4 == 0 : column % 6 == 0;
                var cutsThroughBlock = up != 0 && column % grid.BlockLength != 0;
                if (cutsThroughBlock || (!isCollector && random.Happens(0.24)))
                {
                    continue;
                }

                var kind = isCollector ? StreetKind.Collector : grid.Kind;
                if (!corners.TryGetValue((column + right, row + up), out var next))
                {
                    looseEnds.Add((corner, Locate(grid, column + right, row + up), kind));
                }
                else if (right + up > 0)
                {
                    map.JoinIfClear(corner, next, kind);
                }
            }
        }
    }

    private sealed class Grid(Spot origin, Spot along, Spot across)
    {
        public Spot Origin => origin;

        public Spot Along => along;

        public Spot Across => across;

        /// <summary>Corners from one cross street to the next.</summary>
        public int BlockLength { get; init; }

        /// <summary>How far the lanes stray from straight.</summary>
        public double DriftM { get; init; }

        public StreetKind Kind { get; init; }

        /// <summary>False for fields and woods.</summary>
        public bool IsBuiltUp { get; init; }
    }
}
