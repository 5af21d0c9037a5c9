using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Calibration.Algebra;
using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Sensitivity;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Solver;

namespace HydrantDispatch.Tests.Calibration;

public sealed class SensitivityTests
{
    /// <summary>A pump and a tank, an emitter, and two reducing valves in a cascade with a loop behind them.</summary>
    private const string Zones =
        "[RESERVOIRS]|Well 20|[TANKS]|T 90 5 0 10 10 0|[JUNCTIONS]|A 10 3|B 10 4|C 10 0|D 5 3|E 5 0|F 0 2|G 0 2"
        + "|[PUMPS]|P Well A HEAD h|[CURVES]|h 20 80|[EMITTERS]|B 0.5|[VALVES]|V1 B C 150 PRV 55|V2 D E 150 PRV 35"
        + "|[PIPES]|AB A B 900 150 100|TB T B 700 150 100|CD C D 400 150 100|EF E F 300 100 100|FG F G 300 100 100"
        + "|EG E G 500 100 100";

    [Theory]
    [InlineData("A", "G")]
    [InlineData("D", "G")]
    [InlineData("G", "G")]
    [InlineData("G", "A")]
    public void Gradients_are_those_of_real_solves_on_both_sides_of_a_valve(string gauge, string outlet)
    {
        var network = Models.Read(Zones);

        AssertGradient(
            network,
            new Gauging(network.Node(gauge), 0, new Draw(network.Node(outlet), 600), gauge == outlet)
        );
    }

    [Theory]
    [MemberData(nameof(Models.Seeds), 4, MemberType = typeof(Models))]
    public void Gradients_are_those_of_real_solves_in_any_network(int seed)
    {
        var random = new RandomNetwork(seed, headloss: seed % 2 == 0 ? "H-W" : "C-M", mostJunctions: 25);
        var network = random.Read();
        var draw = random.Draws(network)[0];

        AssertGradient(network, new Gauging(draw.Node, 0, draw));
    }

    [Theory]
    [InlineData("H-W", 120)]
    [InlineData("D-W", 0.5)]
    [InlineData("C-M", 0.011)]
    public void A_scaled_roughness_loses_that_much_more_head(string headloss, double roughness)
    {
        var network = Models.Read(
            FormattableString.Invariant(
                $"Headloss {headloss}|[RESERVOIRS]|R 50|[JUNCTIONS]|A 0 17.67|[PIPES]|P R A 500 150 {roughness}"
            )
        );
        var pipe = (Pipe)network.Links[0];

        var rougher = network with { Links = [pipe with { Roughness = Roughness.Scaled(pipe, 1.8, network.Physics) }] };

        Assert.Equal(
            1.8,
            (50 - rougher.Solve().Pressure("A")!.Value) / (50 - network.Solve().Pressure("A")!.Value),
            0.01
        );
    }

    [Fact]
    public void The_loss_from_shutting_one_of_two_mains_is_estimated_without_a_solve()
    {
        var network = Models.Read(
            "Headloss C-M|[RESERVOIRS]|R 90|[JUNCTIONS]|A 0|B 0|[PIPES]|Short R A 300 150 0.011|Long R A 900 150 0.011"
                + "|End A B 50 150 0.011"
        );
        var flowing = network.Solve().With(("B", 1500));
        var linear = new Linearisation(network);
        linear.About(flowing);
        linear.Watch(network.Node("B"));
        var detours = new Detours(network.Solve(), default);

        var estimatedM = detours.Of(0, linear.FlowM3s(0), linear.Share(0)).IfShutM;

        var solvedM = flowing.Pressure("B") - network.Shut("Short").Solve().With(("B", 1500)).Pressure("B");
        Assert.Equal(solvedM!.Value, estimatedM, 0.01);
        Assert.False(detours.HasWayRound(network.Link("End")));
    }

    [Fact]
    public void A_matrix_times_its_inverse_gives_back_the_vector()
    {
        const int Size = 37;
        var random = new Random(1);
        double[] Any() => [.. Enumerable.Range(0, Size).Select(_ => random.NextDouble() - 0.5)];
        var matrix = new SymmetricMatrix(Size);
        Enumerable.Range(0, 2 * Size).ToList().ForEach(_ => matrix.AddSquare(Any(), 1));
        var sparse = SparseVector.Of([(3, 2), (20, -1), (36, 0.5)]);
        var vector = new double[Size];
        sparse.AddTo(vector, 1);
        var product = matrix.Times(vector);

        Assert.Equal(sparse.Dot(product), matrix.Weigh(sparse), 1e-9);
        Assert.Equal(sparse.Dot(product), matrix.Weigh(vector), 1e-9);
        matrix.Invert(default);
        Assert.Equal(vector, matrix.Times(product), (one, other) => Math.Abs(one - other) < 1e-9);
    }

    private static void AssertGradient(Network network, Gauging gauging)
    {
        const double Step = 0.002;

        var town = new Town(new TappedNetwork(network, []), new FieldEvidence([], []), default);
        var given = Estimate.AsGiven(town.Causes);
        var gradient = new double[town.Causes.Count];
        new Trial(town, given).Predict([gauging], new Linearisation(network))[0].Gradient.AddTo(gradient, 1);

        double SolvedM(int cause, double by)
        {
            var change = new double[gradient.Length];
            change[cause] = by;
            return new Trial(town, given.MovedBy(change)).Pressures([gauging])[0]!.Value;
        }

        foreach (var (cause, slopeM) in gradient.Index())
        {
            var solvedSlopeM = (SolvedM(cause, Step) - SolvedM(cause, -Step)) / (2 * Step);
            Assert.Equal(solvedSlopeM, slopeM, 0.01 + (0.01 * Math.Abs(solvedSlopeM)));
        }
    }
}
