using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Solver;
using HydrantDispatch.Tests.Support;
using static HydrantDispatch.Tests.Calibration.GridTown;

namespace HydrantDispatch.Tests.Calibration;

public sealed class FlowTestFitTests
{
    [Theory]
    [InlineData("H-W", 0.7)]
    [InlineData("H-W", 1.12)]
    [InlineData("D-W", 15)]
    [InlineData("C-M", 1.35)]
    public void The_written_model_has_the_roughness_of_the_town(string headloss, double factor)
    {
        var given = Read(headloss);
        var town = new HiddenTown(given.Scaled(factor));

        var result = given.Fit(town.Tests(Tested));
        var written = InpReader.Read(result.Rewrite(Text(headloss))).Network;

        Assert.InRange(written.MeanErrorM(town), 0, given.MeanErrorM(town) / 4);
        Assert.InRange(result.HeldOut!.After.MeanM, 0, result.HeldOut.Before.MeanM / 2);
        Assert.DoesNotContain(result.Suspects, suspect => suspect.IsFitted);
    }

    [Theory]
    [MemberData(nameof(Models.Seeds), 3, MemberType = typeof(Models))]
    public void A_true_model_is_left_nearly_unchanged(int seed)
    {
        var town = new HiddenTown(Given, seed);

        var result = Given.Fit(town.Tests(Tested));

        Assert.InRange(result.Fitted.MeanErrorM(town), 0, 0.25);
        Assert.All(result.Values.Roughness, size => Assert.InRange(size.Fitted, 122, 138));
        Assert.False(result.PredictsWorse);
        Assert.Null(result.Values.BarrelLossM);
        Assert.Empty(result.Suspects);
    }

    [Theory]
    [InlineData("S3.2")]
    [InlineData("S6.8")]
    [InlineData("S4.1")]
    [InlineData("C5.5")]
    public void A_shut_valve_is_among_the_first_three_suspects(string pipe)
    {
        var town = new HiddenTown(Given.Scaled(0.8).Shut(pipe));

        var result = Given.Fit(town.Tests(Hydrants.Where((_, index) => index % 2 == 0)));

        Assert.Contains(pipe, result.Suspects.Take(3).Select(suspect => suspect.LinkId));
    }

    [Fact]
    public void A_valve_that_several_tests_show_is_shut_in_the_written_model()
    {
        var town = new HiddenTown(Given.Scaled(0.8).Shut("S3.2"));

        var result = Given.Fit(town.Tests(Hydrants));
        var written = InpReader.Read(result.Rewrite(Text())).Network;

        Assert.Equal(["S3.2"], written.Links.Where(link => link.StartsShut).Select(link => link.Id));
        Assert.All(result.Tests, test => Assert.Equal(EvidenceVerdict.Trusted, test.Verdict));
    }

    [Theory]
    [InlineData(1 / 3.785, 0)]
    [InlineData(10, 0)]
    [InlineData(1, 20)]
    public void A_blunder_is_distrusted_and_does_not_bend_the_model(double flowFactor, double staticErrorM)
    {
        var tests = new HiddenTown(Given.Scaled(0.8)).Tests(Tested);
        var withoutIt = Given.Fit(tests.Where((_, index) => index != 14));
        tests[14] = tests[14] with
        {
            FlowLpm = tests[14].FlowLpm * flowFactor,
            StaticM = tests[14].StaticM + staticErrorM,
        };

        var result = Given.Fit(tests);

        var distrusted = result.Tests.Where(test => test.Verdict == EvidenceVerdict.Distrusted);
        Assert.Equal([tests[14]], distrusted.Select(test => test.Test));
        Assert.InRange(result.Fitted.MeanErrorM(new HiddenTown(withoutIt.Fitted)), 0, 0.15);
    }

    [Fact]
    public void The_loss_in_the_barrel_is_not_blamed_on_the_mains()
    {
        var town = new HiddenTown(Given) { BarrelLossM = 1.2 };

        var result = Given.Fit(town.Tests(Tested));

        Assert.InRange(result.Values.BarrelLossM!.Value, 1, 1.4);
        Assert.InRange(result.Fitted.MeanErrorM(town), 0, 0.3);
    }

    [Fact]
    public void Tests_read_at_a_neighbour_and_with_no_static_pressure_are_fitted_too()
    {
        var town = new HiddenTown(Given.Scaled(0.75)) { BarrelLossM = 1.2 };
        var gauges = Tested.Where(id => !id.EndsWith('9'));
        var tests = gauges.Select(id =>
            town.Test(id, Hydrants[Array.IndexOf(Hydrants, id) + 1])! with
            {
                StaticM = null,
            }
        );

        var result = Given.Fit(tests);

        Assert.Null(result.Values.BarrelLossM);
        Assert.InRange(result.Fitted.MeanErrorM(town), 0, Given.MeanErrorM(town) / 4);
    }

    [Fact]
    public void Old_tests_count_for_less_than_new_ones()
    {
        var today = new HiddenTown(Given.Scaled(0.8));
        var old = new HiddenTown(Given.Scaled(0.9), seed: 2).Tests(Tested);
        var fresh = today.Tests(Tested);

        var asEquals = Given.Fit([.. old, .. fresh]);
        var dated = Given.Fit([.. old.Select(test => test with { Age = TimeSpan.FromDays(3650) }), .. fresh]);

        Assert.InRange(dated.Fitted.MeanErrorM(today), 0, asEquals.Fitted.MeanErrorM(today) / 2);
    }

    [Fact]
    public void What_is_learned_of_a_tag_reaches_its_untested_pipes()
    {
        string[] ironStreets = ["S1.", "S4.", "S8."];
        bool IsIron(Link pipe) => ironStreets.Any(pipe.Id.StartsWith);
        var tags = Given.Links.Select(link => $"LINK {link.Id} {(IsIron(link) ? "Iron" : "Plastic")}");
        var tagged = InpReader.Read($"{Text()}[TAGS]\nNODE J0.0 Corner\n{string.Join('\n', tags)}").Network;
        var town = new HiddenTown(
            HiddenTown.WithPipes(Given, pipe => IsIron(pipe) ? pipe with { Roughness = 85 } : pipe)
        );
        var tests = town.Tests(Hydrants.Take(60));
        double Untested(Network given) => ((Pipe)given.Fit(tests).Fitted.Links[given.Link("S8.3")]).Roughness;

        Assert.InRange(Untested(tagged), 75, 100);
        Assert.InRange(Untested(Given), 105, 140);
    }

    [Fact]
    public void A_wrong_tank_level_is_found()
    {
        Network Filled(double levelM) =>
            InpReader.Read(Text().Replace("[RESERVOIRS]\nR 70", $"[TANKS]\nR 60 {levelM} 1 12 20 0")).Network;

        var result = Filled(10).Fit(new HiddenTown(Filled(6)).Tests(Tested));

        Assert.InRange(Assert.Single(result.Values.Heads).RiseM, -4.4, -3.6);
        Assert.Equal(60, result.Fitted.Nodes[Given.Node("R")].ElevationM);
    }

    [Fact]
    public void Hydrants_along_pipes_and_on_branches_are_fitted_and_the_model_stays_untapped()
    {
        const string Branch =
            "[JUNCTIONS]\nB1 8 0\nB2 8 0\n[VALVES]\nV J4.4 B1 100 TCV 0.2\n[PIPES]\nB B1 B2 5 50 130\n";
        var given = InpReader.Read(Text() + Branch).Network;
        var streets = given.Links.Where(link => link.Id.StartsWith('S')).Where((_, index) => index % 3 == 0);
        var taps = streets.Select(link => link.Id).Append("B").Select(id => new HydrantTap(id, null, id, 0.4)).ToList();
        var real = new TappedNetwork(given.Scaled(0.75), taps);
        var still = real.Network.Solve();

        FlowTest Test(string id)
        {
            var node = real.NodeOfHydrant[id];
            var flowing = new WhatIfSolver(still.Model).Settle(still, [new(node, 800)]);
            return new FlowTest(id, id, id, still.PressureM(node), flowing.PressureM(node)!.Value, 800, 0, default);
        }

        var evidence = new FieldEvidence([.. taps.Select(tap => Test(tap.Id))], []);
        var result = Calibrator.Fit(new TappedNetwork(given, taps), evidence);

        Assert.Equal(given.Links.Length, result.Fitted.Links.Length);
        Assert.All(result.Tests, test => Assert.Equal(test.Residual.MeasuredM, test.Residual.AfterM!.Value, 0.7));
    }
}
