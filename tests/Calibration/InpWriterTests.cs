using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Calibration;

public sealed class InpWriterTests
{
    private const string Nodes = "[RESERVOIRS]\nR 100\n[JUNCTIONS]\nA 0\nB 0\n";

    [Theory]
    [InlineData("P R A 1000 6 130", 100, 0, false, "P R A 1000 6 100")]
    [InlineData(
        " P\tR\tA\t1e3\t6\t130\t0\tOpen\t;old 130",
        99.5,
        0,
        false,
        " P\tR\tA\t1e3\t6\t99.5\t0\tOpen\t;old 130"
    )]
    [InlineData("P R A 1000 6 130     0    Open", 101.25, 0, false, "P R A 1000 6 101.25  0    Open")]
    [InlineData("P R A 1000 6 130;note", 130, 250, false, "P R A 1000 6 130 250;note")]
    [InlineData("P R A 1000 6 130 Open", 90, 250, false, "P R A 1000 6 90 250 Open")]
    [InlineData("P R A 1000 6 130", 90, 0, true, "P R A 1000 6 90 0 Closed")]
    [InlineData("\"P 1\" R A 1000 6 130 0.0 OPEN", 130, 0, true, "\"P 1\" R A 1000 6 130 0.0 Closed")]
    public void Only_the_changed_words_of_a_pipe_are_written(
        string line,
        double roughness,
        double minorLoss,
        bool shut,
        string expected
    )
    {
        static string Model(string pipe) =>
            $"\uFEFF[TITLE]\r\n消火栓 130\r\n{Nodes}[PIPES]\r\n{pipe}\r\nQ A B 10 6 130.0\r\n";
        var given = InpReader.Read(Model(line)).Network;
        var pipe = (Pipe)given.Links[0] with { Roughness = roughness, MinorLoss = minorLoss };
        var changed = given with { Links = [shut ? pipe with { Initial = Operation.Closed } : pipe, given.Links[1]] };

        Assert.Equal(Model(expected), InpWriter.Rewrite(Model(line), changed));
    }

    [Theory]
    [InlineData("", "\n[STATUS]\nV Closed\n")]
    [InlineData("[END]\n", "[STATUS]\nV Closed\n\n[END]\n")]
    [InlineData("[STATUS]\nV Open ;checked\n", "[STATUS]\nV Closed ;checked\n")]
    public void A_valve_is_shut_by_a_status(string ending, string expected)
    {
        const string Model = $"{Nodes}[PIPES]\nP R A 1000 6 130\n[VALVES]\nV A B 6 TCV 0.2\n";

        var written = InpWriter.Rewrite(Model + ending, InpReader.Read(Model + ending).Network.Shut("V"));

        Assert.Equal(Model + expected, written);
    }

    [Fact]
    public void Another_model_is_refused() =>
        Assert.Throws<ArgumentException>(() => InpWriter.Rewrite($"{Nodes}[PIPES]\nP R A 1 6 130", GridTown.Given));

    [SkippableTheory]
    [InlineData("networks/Net3.inp", 0)]
    [InlineData("networks/Net1.inp", 3600)]
    [InlineData("networks/ky10.inp", 0)]
    [InlineData("networks/exnet.inp", 0)]
    [InlineData("networks/drumchapel.inp", 3600)]
    [InlineData("field/exning.inp", 3600)]
    public void A_written_model_solves_as_the_fitted_one_does(string file, long evidenceTimeS)
    {
        var text = File.ReadAllText(Paths.PublicData(file));
        var given = InpReader.Read(text).Network;
        var evidence = new FieldEvidence([], [new LoggedPressure(default, evidenceTimeS, 0)]);
        var town = new Town(new TappedNetwork(given, []), evidence, default);
        var random = new Random(1);
        double AnyValue(int cause) =>
            (random.NextDouble() - 0.5) * (town.Causes.KindOf(cause) == CauseKind.Head ? 6 : 0.2);
        var estimate = Estimate
            .AsGiven(town.Causes)
            .MovedBy([.. Enumerable.Range(0, town.Causes.Count).Select(AnyValue)]);
        var restrictable = Enumerable.Range(0, given.Links.Length).Where(link => town.Valves.Chance(link, 0) > 0);
        var fitted = town.Adjuster.Untapped(estimate.WithRestriction(restrictable.Last(), 60));

        var written = InpWriter.Rewrite(text, fitted);

        var (expected, actual) = (
            fitted.Solve(2 * evidenceTimeS),
            InpReader.Read(written).Network.Solve(2 * evidenceTimeS)
        );
        var junctions = Enumerable.Range(0, given.Nodes.Length).Where(node => expected.HeadM(node) is not null);
        Assert.All(junctions, node => Assert.Equal(expected.HeadM(node)!.Value, actual.HeadM(node)!.Value, 0.02));
        Assert.Equal(text.Count('\n'), written.Count('\n'));
        Assert.Equal(text, InpWriter.Rewrite(text, given));
    }
}
