using System.Text;
using System.Text.Json;
using HydrantDispatch.Solver.ServiceLines;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Platform.Cli;
using static HydrantDispatch.Tests.Buildings.Lines;

namespace HydrantDispatch.Tests.Buildings;

public class ServiceLineTests
{
    private const string House = Plainest + "|M,A,20,9,7.15,0.9,32|A,a,13,5.6,3,1.8,12";

    private static readonly double HouseM = Sheet(House).RequiredHeadM;

    [Fact]
    public void The_worst_branch_governs_and_counts_are_summed_before_they_become_a_flow()
    {
        var sheet = Sheet(
            "from,to,diameter,length,rise,dwellings|M,A,40,10,1,|A,Far,25,60,0,4|A,High,25,9,30,8|A,Near,25,1,0,4"
        );

        Assert.Equal(["A", "High"], sheet.WorstPath.Select(row => row.Section.To));
        Assert.Equal(sheet.WorstPath.Sum(row => row.HeadM), sheet.RequiredHeadM, 1e-9);
        Assert.Equal(19 * Math.Pow(16, 0.67), sheet.FlowLpm, 1e-9);
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(4, 24)]
    [InlineData(10, 36)]
    [InlineData(13, 48)]
    [InlineData(20, 60)]
    [InlineData(21, 72)]
    public void Only_some_taps_run_at_once(int taps, double flowLpm) =>
        Assert.Equal(flowLpm, Sheet($"from,to,diameter,length,taps|M,A,25,10,{taps}").FlowLpm);

    [Fact]
    public void Water_must_get_over_a_crest_however_far_it_falls_afterwards()
    {
        var sheet = Sheet(
            Plainest + "|M,Crest,50,10,0,12,0|Crest,Cellar,50,10,0,-14,0",
            new LineOptions { Main = "M" }
        );

        Assert.Equal(12, sheet.RequiredHeadM);
        Assert.Contains("falls 2 m", Assert.Single(sheet.Doubts));
    }

    [Fact]
    public void What_lies_beyond_a_booster_is_asked_of_the_booster()
    {
        var sheet = Sheet("from,to,diameter,length,rise,flow_lpm,ends_at|M,P,50,0,2,,booster|P,Top,40,0,30,90,");

        Assert.Equal((2, 30, 90), (sheet.RequiredHeadM, sheet.Rows[0].HeadBeyondM, sheet.FlowLpm));
    }

    [Theory]
    [InlineData("ends_at|M,A,50,9,99,|A,B,75,9,99,tank")]
    [InlineData("ends_at|B,A,75,9,99,tank|A,M,50,9,,")]
    [InlineData("end_head|M,A,20,9,12,|A,B,25,9,12,3")]
    [InlineData("end_head|B,A,25,9,12,3|A,M,20,9,12,")]
    public void A_line_that_widens_after_its_meter_is_not_turned_round(string rest) =>
        Assert.Equal("M", Sheet($"from,to,diameter,length,flow_lpm,{rest}").Main);

    [Fact]
    public void A_tree_needs_the_same_in_any_order_and_whichever_way_its_rows_run()
    {
        foreach (var random in Enumerable.Range(1, 200).Select(seed => new Random(seed)))
        {
            var parents = Enumerable
                .Range(1, random.Next(2, 12))
                .Select(point => random.Next(Math.Min(1, point - 1), point))
                .ToList();
            int Served(int point) =>
                1 + parents.Index().Where(one => one.Item == point).Sum(one => Served(one.Index + 1));

            LineSection[] outwards =
            [
                .. parents.Select(
                    (parent, index) =>
                        new LineSection($"{parent}", $"{index + 1}", 40, random.Next(30))
                        {
                            RiseM = random.Next(-2, 6),
                            Use = new WaterUse(Dwellings: Served(index + 1)),
                        }
                ),
            ];
            var inwards = Array.ConvertAll(outwards, section => section with { From = section.To, To = section.From });
            random.Shuffle(inwards);

            var (one, other) = (ServiceLine.Calculate(outwards), ServiceLine.Calculate(inwards));

            Assert.Equal(("0", "0", one.RequiredHeadM), (one.Main, other.Main, other.RequiredHeadM));
        }
    }

    [Theory]
    [InlineData(
        "Sheet 1||FROM;TO;Diameter (mm);Length (m);Fittings (m);Rise (m);Flow (L/min)|M;A;20;9;7,15;0,9;32|A;a;13;5,6;3;1,8;12|Total;;;14,6",
        "utf-16"
    )]
    [InlineData(
        "区間,口径(mm),管延長(m),直管換算長(m),高低差(m),区間流量(ℓ/分)|Ｍ～A,φ20,９,7.15,0.9,32|A～a,φ13,5.6,3,1.8,12|計,,14.6",
        "utf-8"
    )]
    [InlineData(
        "始点,終点,口径,管長,換算長,立上り高さ,流量(L/分)|a,A,13,5.6,3,1.8,12|A,配水管,20,9,7.15,0.9,32",
        "shift_jis"
    )]
    [InlineData(
        "from,to,diameter,length_cm,fittings,rise,flow|M,A,20 mm,900,7.15,0.9,32 L/min|A,a,13,560,3,1.8,0.2 L/s",
        "utf-8"
    )]
    public void A_sheet_as_people_save_it_gives_the_same(string text, string encodingName)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);

        var sheet = Sheet([.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("|", "\r\n"))]);

        Assert.Equal(HouseM, sheet.RequiredHeadM, 1e-9);
        Assert.Empty(sheet.Doubts);
    }

    [Fact]
    public void Figures_under_an_unknown_heading_are_not_passed_over_in_silence()
    {
        var text = House.Replace("fittings_m", "valves");
        var named = new LineOptions { Columns = new Dictionary<LineField, string> { [LineField.Fittings] = "valves" } };

        Assert.Contains("'valves' were not used", Assert.Single(Sheet(text).Doubts));
        Assert.Equal(HouseM, Sheet(text, named).RequiredHeadM);
    }

    [Theory]
    [InlineData(House + "|a,M,13,1,0,0,12", "line 4: the section joins 'a' and 'M' a second time")]
    [InlineData(House + "|a,a,13,1,0,0,12", "line 4: the section starts and ends at 'a'")]
    [InlineData(House + "|N,A,20,1,0,0,32", "line 4: the line starts at both 'M' and 'N'")]
    [InlineData(House + "|Aa,b,13,1,0,0,12", "line 4: nothing joins 'Aa' or 'b'")]
    [InlineData(House + "|,b,13,1,0,0,12", "line 4: the row does not name the two points")]
    [InlineData(House + "|A,b,13,-1,0,0,12", "line 4: the length, -1 m, is outside")]
    [InlineData(House + "|A,b,0.013,1,0,0,12", "line 4: the diameter, 0.013 mm, is outside")]
    [InlineData(House + "|A,b,13,1,0,0,-12", "line 4: the flow, -12 L/min, is outside")]
    [InlineData(House + "|A,b,13,1,0,0,720", "line 4: 720 L/min would pass 13 mm at 90 m/s")]
    [InlineData(House + "|A,b,13,long,0,0,12", "line 4: 'long' under 'length_m' is no number")]
    [InlineData(House + "|A,b,,1,0,0,12", "line 4: the section has no diameter")]
    [InlineData(House + "|A,b,13,1,0,0,", "line 4: the line ends at 'b', so the section needs a flow")]
    [InlineData(
        "from,to,diameter,length,flow|M,A,20,9,0.53",
        "line 2: '0.53' under 'flow' has no unit; add --flow-unit"
    )]
    [InlineData("from,to,diameter,length,taps|M,A,20,9,2.5", "line 2: '2.5' under 'taps' is no count")]
    [InlineData("from,to,diameter,length,taps|M,A,40,9,|A,B,20,9,20|A,C,20,9,20", "line 2: the section serves 40 taps")]
    [InlineData("from,to,diameter,length,daily|M,A,40,9,20", "line 2: a daily use gives a flow only")]
    [InlineData("from,to,diameter,length,flow_lpm,ends_at|M,A,40,9,99,pond", "line 2: 'pond' under 'ends_at' is not")]
    [InlineData(
        "from,to,diameter,length,flow_lpm,ends_at,tank|M,A,40,9,99,roof-tank,1",
        "line 2: the roof tank is too small"
    )]
    [InlineData(
        "from,to,diameter,length,flow_lpm,ends_at|M,A,50,9,99,tank|A,B,40,9,200,",
        "the main may be at 'M' or at 'B'"
    )]
    [InlineData("from,to,diameter,length,flow_lpm,ends_at|T,A,75,9,99,tank|A,M,50,9,99,", "may be at 'T' or at 'M'")]
    [InlineData("from,to,length|M,A,9", "no column was recognised for diameter")]
    [InlineData(Plainest, "there are no rows")]
    public void What_is_no_service_line_is_refused_with_its_place(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<UserException>(() => Sheet(text)).Message);

    [Fact]
    public void The_longest_line_is_worked_out_and_a_longer_one_refused()
    {
        static string Chain(int sections) =>
            Plainest
            + string.Concat(Enumerable.Range(0, sections).Select(point => $"|{point},{point + 1},20,0,0,0.5,12"));

        Assert.Equal(500, Sheet(Chain(ServiceLine.MostSections)).RequiredHeadM);
        Assert.Contains("more than 1,000 sections", Assert.Throws<UserException>(() => Sheet(Chain(1001))).Message);
    }

    [Fact]
    public async Task The_command_judges_a_line_by_the_models_worst_hour_with_its_own_flow_drawn()
    {
        const string Model =
            "[OPTIONS]|Units LPM|[RESERVOIRS]|R 30|[JUNCTIONS]|J 0 300 Use|[PIPES]|P R J 1000 100 110"
            + "|[PATTERNS]|Use 1 1 2 1|[TIMES]|Duration 24";
        using var folder = new TempFolder();
        var (line, model) = (
            folder.Write("line.csv", House.Replace('|', '\n')),
            folder.Write("town.inp", Model.Replace('|', '\n'))
        );

        var result = await new Cli().RunAsync("service-line", line, "--model", model, "--node", "J", "--json");

        // 632 L/min lose 28.5 m in that pipe.
        var sheet = JsonElement.Parse(result.Stdout);
        Assert.Equal(HouseM, sheet.GetProperty("requiredHeadM").GetDouble(), 0.001);
        Assert.Equal(1.5, sheet.GetProperty("mainPressureM").GetDouble(), 0.1);
        Assert.Equal("fail", sheet.GetProperty("verdict").GetString());
        Assert.EndsWith("2:00", sheet.GetProperty("mainPressureOrigin").GetString());
    }
}
