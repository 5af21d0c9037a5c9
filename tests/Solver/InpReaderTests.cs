using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;

namespace HydrantDispatch.Tests.Solver;

public class InpReaderTests
{
    private const string Clean =
        "[JUNCTIONS]\nA 10 2\nB 12 3\n[RESERVOIRS]\nR 60\n[PIPES]\nP1 R A 500 150 110 0 Open\nP2 A B 300 100 110 0 Open\n[OPTIONS]\nUnits LPS\n";

    public static TheoryData<string> SameModel =>
        [
            Clean.Replace("\n", "\r\n"),
            Clean.Replace("\n", "\r"),
            Clean.Replace(" ", " \t "),
            Clean.Replace("\n", ";note\n"),
            Clean.Replace(" 0 Open", ""),
            Clean.Replace(" 0 Open", " open"),
            Clean.Replace("[PIPES]", "  [pipes]").Replace("Units LPS", "UNITS lps"),
            Clean.Replace("P1 R", "\"main; old\" \"R\""),
            Clean.Replace("P2", "配水管\u3000第2").Replace("P1", "Conduite\u00A01"),
            Clean.Replace("Units LPS", "Units\u3000LPS").Replace("[OPTIONS]", "[TITLE]\n\uFEFF\u00A0[OPTIONS]"),
            "\uFEFF" + Clean + new string('\0', 500),
            string.Concat(Clean.Split('[').Skip(1).Reverse().Select(section => "[" + section)),
            Clean + "[QUALITY]\nnonsense\n[ENERGY]\nPump ? ?\n[END]\n[PIPES]\nrubbish",
        ];

    [Theory]
    [MemberData(nameof(SameModel))]
    public void A_model_reads_the_same_however_it_is_laid_out(string text)
    {
        var model = InpReader.Read(text);

        Assert.Empty(model.Warnings);
        Assert.Equal(InpReader.Read(Clean).Network.Solve().Pressure("B"), model.Network.Solve().Pressure("B"));
    }

    [Fact]
    public void What_other_programs_add_is_passed_over_with_a_warning()
    {
        var model = InpReader.Read(Clean + "Colour Blue\n[HYDRANTS]\nH1 A\n[COORDINATES]\nNobody 1 2");

        Assert.Equal([11, 12, 15], model.Warnings.Select(warning => warning.Line));
    }

    [Theory]
    [InlineData("")]
    [InlineData("Units=LPS")]
    public void A_model_that_states_no_units_is_not_read_as_American_in_silence(string option) =>
        Assert.Contains("no Units", InpReader.Read(Clean.Replace("Units LPS", option)).Warnings[0].Cause);

    [Theory]
    [InlineData("[DEMAND]|B 9", "[DEMANDS]|B 9", "read as [DEMANDS]")]
    [InlineData("[pipe]|P3 R B 90 100 100", "[PIPES]|P3 R B 90 100 100", "read as [PIPES]")]
    [InlineData("[CONT]|LINK P2 CLOSED AT TIME 0", "[STATUS]|P2 Closed", "read as [CONTROLS]")]
    [InlineData("[PIPE_MATERIALS]|P1 iron", "", "if it is meant for [PIPES]")]
    [InlineData("[DEMANDS]|multiply 2.5|B 1", "Demand Multiplier 2.5|[DEMANDS]|B 1", null)]
    [InlineData("Demand Multiplier 3|[DEMANDS]|MULTIPLY 2", "Demand Multiplier 2", "replaces an earlier")]
    [InlineData("FLOW_UNITS CMH|DEMAND_MULTIPLIER 4|MAXIMUM_TRIALS 9", "Units CMH|Demand Multiplier 4", null)]
    [InlineData(
        "DEMAND_MODEL POWER|MINIMUM_PRESSURE 5|SERVICE_PRESSURE 90|PRESSURE_EXPONENT 0.7",
        "Demand Model PDA|Minimum Pressure 5|Required Pressure 90|Pressure Exponent 0.7",
        null
    )]
    [InlineData(
        "[TIMES]|Start ClockTime 19:30 PM|[CONTROLS]|LINK P2 CLOSED AT CLOCKTIME 7:30 PM",
        "[STATUS]|P2 Closed",
        "24-hour clock"
    )]
    public void A_form_of_an_older_or_newer_EPANET_means_what_it_did_there(string form, string usual, string? warning)
    {
        var model = InpReader.Read(Clean + form.Replace('|', '\n'));
        var expected = InpReader.Read(Clean + usual.Replace('|', '\n')).Network.Solve();

        Assert.Equal(expected.Pressure("B"), model.Network.Solve().Pressure("B"));
        Assert.Equal(warning is null ? 0 : 1, model.Warnings.Count);
        Assert.All(model.Warnings, found => Assert.Contains(warning!, found.Cause));
    }

    [Theory]
    [InlineData("22:59", 1)]
    [InlineData("23:00", 24)]
    [InlineData("23:45", 24)]
    public void A_model_that_stops_within_its_last_hour_covers_its_day(string duration, int hours)
    {
        var network = InpReader.Read($"{Clean}[TIMES]\nDuration {duration}").Network;

        Assert.Equal(hours, DayRun.Simulate(new HydraulicModel(network)).Hours.Count);
    }

    [Theory]
    [InlineData("60 20", "c 20 60")]
    [InlineData("80 60 20 30 40", "c 0 80|c 20 60|c 40 30")]
    [InlineData("80 60 20 30 40 55", "c 0 80|c 20 60|c 40 30")]
    public void An_EPANET_1_pump_line_is_its_curve(string old, string curve)
    {
        const string Rest = "[TANKS]|R 0|[JUNCTIONS]|J 0 25|[PUMPS]|P R J ";

        Assert.Equal(
            Models.Read($"{Rest}HEAD c|[CURVES]|{curve}").Solve().Pressure("J"),
            Models.Read(Rest + old).Solve().Pressure("J")
        );
    }

    [Theory]
    [InlineData("[PIPES]\nP3 A Z 1 100 100", "the node 'Z' is not defined")]
    [InlineData("[PIPES]\nP1 A B 1 100 100", "already defined on line 7")]
    [InlineData("[PIPES]\nP3 A B 1,5 100 100", "the length '1,5' is not a usable number")]
    [InlineData("[PIPES]\nP3 A B 10 0 100", "the diameter must be above zero")]
    [InlineData("[PIPES]\nP3 A B 10", "the diameter is missing")]
    [InlineData("[JUNCTIONS]\nC NaN", "the elevation 'NaN'")]
    [InlineData("[JUNCTIONS]\nC 1 1 night", "the pattern 'night' is not defined")]
    [InlineData("[TANKS]\nT 1 9 0 5 10", "between the minimum and the maximum")]
    [InlineData("[PUMPS]\nU A B 50 60 10 70 20", "head must fall")]
    [InlineData("[VALVES]\nV A B 100 XYZ 1", "'XYZ' is none of PRV")]
    [InlineData("[CONTROLS]\nLINK P1 OPEN AT CLOCKTIME 14 AM", "twelve-hour clock")]
    [InlineData("[RULES]\nRULE lonely", "no THEN")]
    [InlineData("[OPTIONS]\nUnits furlongs", "the flow unit 'furlongs'")]
    public void An_error_names_its_line_text_and_cause(string addition, string cause)
    {
        var error = Assert.Single(Assert.Throws<InpException>(() => InpReader.Read(Clean + addition)).Errors);

        Assert.Equal((12, addition.Split('\n')[1]), (error.Line, error.Text));
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void All_errors_come_at_once_and_none_is_an_echo_of_another()
    {
        var broken = Clean.Replace("A 10 2", "A ten 2").Replace("R 60", "R") + "[TIMES]\nDuration soon";

        Assert.Equal(
            [2, 5, 12],
            Assert.Throws<InpException>(() => InpReader.Read(broken)).Errors.Select(error => error.Line)
        );
    }
}
