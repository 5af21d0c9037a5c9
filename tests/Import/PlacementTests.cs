using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;

namespace HydrantDispatch.Tests.Import;

public class PlacementTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(300)]
    public void A_main_gets_the_same_hydrants_however_it_is_cut_up_and_drawn(int pieces)
    {
        var random = new Random(pieces);

        // The map is in feet, and the lengths in metres.
        var network = Model(
            Enumerable.Range(0, pieces + 1).Select(node => (node, node * 10_000.0 / pieces, 0.0)),
            Enumerable
                .Range(0, pieces)
                .Select(pipe =>
                    random.Next(2) == 0 ? (pipe, pipe + 1, 3000.0 / pieces, 75) : (pipe + 1, pipe, 3000.0 / pieces, 75)
                )
        );

        Assert.Equal(
            Enumerable.Range(0, 20).Select(index => 250.0 + (500 * index)),
            HydrantPlacement.Place(network, 150).Select(hydrant => Math.Round(hydrant.Position!.Value.X, 3)).Order()
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(400)]
    public void A_grid_of_short_pipes_gets_the_density_of_one_of_long_pipes(double lengthM)
    {
        var network = Grid(lengthM, 100);

        Assert.InRange(HydrantPlacement.Place(network, 150).Count / (network.Links.Length * lengthM / 150), 0.9, 1.1);
    }

    [Fact]
    public void Small_pipes_get_none() => Assert.Empty(HydrantPlacement.Place(Grid(400, 50), 150));

    [Fact]
    public void Ids_are_unique_and_a_new_pipe_leaves_the_others_hydrants_alone()
    {
        var before = HydrantPlacement
            .Place(Grid(200, 100), 150)
            .Select(hydrant => (hydrant.Id, hydrant.Position))
            .ToList();
        var after = HydrantPlacement
            .Place(Grid(200, 100, (41, 82, 280, 100)), 150)
            .Select(hydrant => (hydrant.Id, hydrant.Position));

        Assert.Distinct(before.Select(hydrant => hydrant.Id));
        Assert.Equal(
            before.ToHashSet(),
            [.. after.Where(hydrant => !hydrant.Id.StartsWith("H-P41-82-", StringComparison.Ordinal))]
        );
    }

    private static Network Grid(double lengthM, int diameterMm, params (int, int, double, int)[] more)
    {
        const int Side = 40;
        var nodes = Enumerable.Range(0, Side * Side).ToList();
        return Model(
            nodes.Select(node => (node, node % Side * lengthM, node / Side * lengthM)),
            [
                .. more,
                .. nodes.Where(node => node % Side > 0).Select(node => (node - 1, node, lengthM, diameterMm)),
                .. nodes.Skip(Side).Select(node => (node - Side, node, lengthM, diameterMm)),
            ]
        );
    }

    private static Network Model(
        IEnumerable<(int Id, double X, double Y)> nodes,
        IEnumerable<(int From, int To, double LengthM, int DiameterMm)> pipes
    ) =>
        InpReader
            .Read(
                string.Join(
                    '\n',
                    (string[])
                        [
                            "[OPTIONS]\nUnits LPS\n[RESERVOIRS]\n0 50\n[JUNCTIONS]",
                            .. nodes.Skip(1).Select(node => $"{node.Id} 0"),
                            "[PIPES]",
                            .. pipes.Select(pipe =>
                                FormattableString.Invariant(
                                    $"P{pipe.From}-{pipe.To} {pipe.From} {pipe.To} {pipe.LengthM} {pipe.DiameterMm} 110"
                                )
                            ),
                            "[COORDINATES]",
                            .. nodes.Select(node => FormattableString.Invariant($"{node.Id} {node.X} {node.Y}")),
                        ]
                )
            )
            .Network;
}
