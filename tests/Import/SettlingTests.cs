using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Import;

/// <summary>What the report says was left, and the flags that settle it.</summary>
public class SettlingTests
{
    private static readonly string Coded = Lists.Text(
        "id|rodzaj|stan|gmina",
        "1|H|1|Lipno",
        "2|ZB|1|Lipno",
        "3|H|2|Skępe"
    );

    [Fact]
    public void Unused_columns_are_listed_with_their_counts_and_what_is_lacking_is_said()
    {
        var list = Lists.Read(Coded);

        Assert.Equal(
            ["rodzaj 'H' (2), 'ZB' (1)", "stan '1' (2), '2' (1)", "gmina 'Lipno' (2), 'Skępe' (1)"],
            list.Unused.Select(column => $"{column.Column} {CountedValue.Describe(column.Values)}")
        );
        Assert.Contains("no kind was found: every row is taken as a hydrant", list.Notes);
        Assert.Contains("no status was found: every source is taken as in service", list.Notes);
        Assert.StartsWith("no kind and no status was found", Assert.Single(list.Warnings));
        Assert.Empty(Lists.Read(Coded, Lists.Flags("--column=kind=", "--column=status=")).Warnings);
    }

    [Fact]
    public void Mapped_values_give_kinds_and_statuses_and_the_rest_of_their_column_is_reported()
    {
        var some = Lists.Read(Coded, Lists.Flags("--map=zb=cistern", "--map=stan:2=out-of-service"));
        var all = Lists.Read(Coded, Lists.Flags("--map=zb=cistern", "--map=H=hydrant", "--map=stan:2=out-of-service"));

        Assert.All([some, all], list => Assert.Equal("hydrant cistern hydrant!", list.States()));
        Assert.StartsWith("unknown values in 'rodzaj', taken as hydrant: 'H' (2)", some.OnlyProblem());
        Assert.Empty(all.Problems);
        Assert.Empty(all.Warnings);
    }

    [Fact]
    public void A_mapped_value_overrules_the_vocabulary()
    {
        var text = Lists.Text("type|status", "Washout|Proposed", "Dry Hydrant|Active");
        var flags = Lists.Flags("--map=Washout=hydrant", "--map=Dry Hydrant=hydrant", "--map=Proposed=in-service");

        Assert.Equal("hydrant hydrant", Lists.Read(text, flags).States());
    }

    [Theory]
    [InlineData("--where=gmina=lipno", "1 2")]
    [InlineData("--where=gmina=Lipno --where=rodzaj=H", "1")]
    [InlineData("--where=id=1 --where=id=3", "1 3")]
    [InlineData("--where=RODZAJ!=ZB", "1 3")]
    public void Rows_are_filtered(string flags, string ids) =>
        Assert.Equal(ids, Lists.Read(Coded, Lists.Flags(flags.Split(' '))).Ids());

    [Theory]
    [InlineData("--where=powiat=Lipno", "there is no column 'powiat' among 'lat'")]
    [InlineData("--where=gmina=Rypin", "leaves no row: 'gmina' holds 'Lipno' (2), 'Skępe' (1)")]
    [InlineData("--where=gmina", "is not COLUMN=VALUE")]
    [InlineData("--map=2=out-of-service", "stands in the columns 'id', 'stan'")]
    [InlineData("--map=ZB=tank", "hydrant, cistern, well, open-water, in-service, out-of-service")]
    [InlineData("--flow-unit=buckets", "is not one of L/min")]
    public void A_flag_that_cannot_be_followed_is_refused(string flag, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => Lists.Read(Coded, Lists.Flags(flag))).Message);

    [Theory]
    [InlineData("--where=gmina!=Rypin", "--where: no row has 'Rypin' in 'gmina'")]
    [InlineData("--map=ST=well", "--map: no row has 'ST'")]
    public void A_flag_that_meets_no_row_is_reported(string flag, string problem) =>
        Assert.Equal(problem, Lists.Read(Coded, Lists.Flags(flag)).OnlyProblem());

    [Fact]
    public void One_cause_is_one_line()
    {
        var unplaced = string.Concat(Enumerable.Range(1, 300).Select(id => $"||{id}\n"));
        var twice = Enumerable.Range(1, 300).Select(row => $"A{row / 2}");
        var problems = Problem.Gathered(Lists.Read(Lists.Text("id", [.. twice]) + unplaced).Problems);

        Assert.Equal([298, 300], problems.Select(problem => problem.Lines!.Count));
        Assert.StartsWith("'1' is not loaded: it has no position. Likewise 299 more rows", problems[1].Message);
    }

    [Theory]
    [InlineData("lat,lon,Flow,Pitot psi\n44.1,-72.5,1000,35", "", 3785.412, "to go with 'Pitot psi'")]
    [InlineData("lat,lon,Flow\n44.1,-72.5,1000", "", 1000, "lies in North America")]
    [InlineData("lat,lon,Flow\n51.5,-0.1,20", "", 20, "is then unlikely")]
    [InlineData("lat,lon,Flow\n51.5,-0.1,20", "--flow-unit=L/s", 1200, null)]
    [InlineData("lat,lon,Flow\n35.1,137.1,1000", "", 1000, null)]
    public void A_unit_that_is_assumed_against_the_signs_is_reported(
        string text,
        string flag,
        double lpm,
        string? doubt
    )
    {
        var list = Lists.Read(text, Lists.Flags(flag.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

        Assert.Equal(lpm, list.Sources[0].MeasuredFlowLpm);
        Assert.Equal(doubt is null ? [] : [true], list.Problems.Select(problem => problem.Message.Contains(doubt!)));
    }

    [Theory]
    [InlineData("""{"exceededTransferLimit": true, "features": [FEATURE]}""", 1)]
    [InlineData("""{"features": [FEATURE], "properties": {"exceededTransferLimit":true}}""", 1)]
    [InlineData("""{"features": [FEATURE], "numberMatched": 2400}""", 1)]
    [InlineData("""{"elements": [FEATURE], "remark": "runtime error: Query timed out"}""", 1)]
    [InlineData("""{"exceededTransferLimit": false, "totalFeatures": 1, "features": [FEATURE]}""", 0)]
    [InlineData("""{"version": 3, "plugs": [FEATURE]}""", 0)]
    public void A_list_that_the_server_cut_short_says_so(string text, int problems)
    {
        var list = Lists.Read(text.Replace("FEATURE", """{"geometry": {"x": 7.5, "y": 51.5}}"""));

        Assert.Single(list.Sources);
        Assert.Equal(problems, list.Problems.Count(problem => problem.Message.Contains("cut the list short")));
    }

    [Fact]
    public void A_Korean_list_is_read_in_its_code_page()
    {
        const string Text = "관리번호,위도,경도,종류,사용가능여부\n7,37.51,127.01,소화전,Y\n8,37.52,127.02,저수조,N";
        var list = Lists.Read(Encodings.Named("949").GetBytes(Text));

        Assert.Equal(("7 8", "hydrant cistern!"), (list.Ids(), list.States()));
        Assert.Empty(list.Problems);
    }

    [Fact]
    public void Too_few_words_to_tell_the_code_page_bring_up_the_flag()
    {
        static byte[] Korean(string text) => Encodings.Named("949").GetBytes(text);

        Assert.Contains("--encoding", Lists.Read(Korean("lat,lon,address\n37.5,127.1,종로")).OnlyProblem());
        Assert.Contains(
            "--encoding",
            Assert.Throws<UserException>(() => Lists.Read(Korean("위도,경도\n37.5,127.1"))).Message
        );
    }
}
