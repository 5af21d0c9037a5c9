using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Import;

public class JudgementTests
{
    [Theory]
    [InlineData("種別", "", SourceKind.Hydrant)]
    [InlineData("種別", "耐震性貯水槽", SourceKind.Cistern)]
    [InlineData("種別", "防火井戸", SourceKind.Well)]
    [InlineData("種別", "ﾌﾟｰﾙ", SourceKind.OpenWater)]
    [InlineData("種別", "河川", SourceKind.OpenWater)]
    [InlineData("名称", "第3防火水槽", SourceKind.Cistern)]
    [InlineData("name", "Lake Road", SourceKind.Hydrant)]
    [InlineData("type", "Dry Barrel", SourceKind.Hydrant)]
    [InlineData("type", "Dry Hydrant", SourceKind.OpenWater)]
    [InlineData("Typ", "Löschwasserbrunnen", SourceKind.Well)]
    [InlineData("emergency", "suction_point", SourceKind.OpenWater)]
    [InlineData("emergency\tfire_hydrant:pressure", "fire_hydrant\tsuction", SourceKind.OpenWater)]
    [InlineData("emergency\tfire_hydrant:type", "fire_hydrant\tpond", SourceKind.OpenWater)]
    [InlineData("種別\t区分", "消火栓\t中川", SourceKind.Hydrant)]
    [InlineData("emergency\twater_source", "fire_hydrant\tmain", SourceKind.Hydrant)]
    public void Kinds_are_known_in_many_words(string column, string value, SourceKind kind) =>
        Assert.Equal(kind, Lists.With(column, value).Kind);

    [Fact]
    public void A_type_column_of_street_suffixes_loses_no_row_and_makes_no_lake()
    {
        var list = Lists.Read(
            "id,lat,lon,type\n1,38.1,-85.1,ST\n2,38.2,-85.2,ST\n3,38.3,-85.3,AVE\n4,38.4,-85.4,LAKE\n"
        );

        Assert.Equal(Enumerable.Repeat(SourceKind.Hydrant, 4), list.Sources.Select(source => source.Kind));
        Assert.Equal(
            "line 2: unknown values in 'type', taken as hydrant: 'ST' (2), 'AVE' (1), 'LAKE' (1). "
                + "--map 'VALUE=KIND' gives a value its kind",
            Assert.Single(list.Problems).ToString()
        );
    }

    [Fact]
    public void A_file_named_for_cisterns_with_no_kinds_holds_cisterns_and_asks_for_the_flag()
    {
        const string Text = "lat,lon\n35.1,137.1\n";

        var named = Lists.Read(Text, name: "防火水槽一覧.csv");
        var hinted = Lists.Read(Text, name: "east of the water tank.csv");

        Assert.Equal(("cistern", "hydrant"), (named.States(), hinted.States()));
        Assert.All([named, hinted], list => Assert.Contains("--kind cistern", list.OnlyProblem()));
        Assert.Equal(
            SourceKind.Cistern,
            Assert.Single(Lists.Read(Text, new ListOptions { Kind = SourceKind.Cistern }).Sources).Kind
        );
    }

    [Theory]
    [InlineData("status", "In Service", true)]
    [InlineData("status", "Not in service", false)]
    [InlineData("status", "In Repair", false)]
    [InlineData("LIFECYCLES", "Abandoned", false)]
    [InlineData("status", "0", true)]
    [InlineData("in_service", "0", false)]
    [InlineData("OutOfServi", "TRUE", false)]
    [InlineData("OutOfServi", "N", true)]
    [InlineData("使用可否", "×", false)]
    [InlineData("状態", "使用不可", false)]
    [InlineData("状態", "故障なし", true)]
    [InlineData("Zustand", "außer Betrieb", false)]
    [InlineData("state", "KY", true)]
    public void The_service_state_follows_the_columns_sense(string column, string value, bool inService) =>
        Assert.Equal(inService, Lists.With(column, value).InService);

    [Theory]
    [InlineData("口径", "φ150", 150)]
    [InlineData("MAIN_SIZE", "6", 152.4)]
    [InlineData("diameter", "8\"", 203.2)]
    [InlineData("Nennweite", "DN 80", 80)]
    [InlineData("容量", "40t", 40)]
    [InlineData("Capacity (gal)", "10,000", 37.854)]
    [InlineData("ELEV_FT", "100", 30.48)]
    [InlineData("Flow (gal/min)", "1000", 3785.412)]
    [InlineData("debit", "60", 1000)]
    [InlineData("flow_rate", "20 l/s", 1200)]
    public void Measures_are_kept_in_our_units(string column, string value, double expected)
    {
        var source = Lists.With(column, value);

        Assert.Equal(expected, source.DiameterMm ?? source.VolumeM3 ?? source.ElevationM ?? source.MeasuredFlowLpm);
    }

    [Fact]
    public void Blank_and_repeated_ids_do_not_depend_on_the_order_of_the_rows()
    {
        var random = new Random(1);
        string[] rows =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(row =>
                    $"{(row % 3 == 0 ? "" : random.Next(150))},{35_000 + row}e-3,{137_000 + random.Next(999)}e-3"
                ),
        ];
        var before = Lists.Read("id,lat,lon\n" + string.Join('\n', rows));
        random.Shuffle(rows);
        var after = Lists.Read("id,lat,lon\n,35.9,137.9\n" + string.Join('\n', rows));

        Assert.Equal(300, before.Sources.DistinctBy(source => source.Id).Count());
        Assert.Subset(after.Unlined().ToHashSet(), before.Unlined().ToHashSet());
    }

    [Fact]
    public void Kinds_that_each_count_from_1_keep_readable_ids() =>
        Assert.Equal(
            ["1", "2", "cistern-1"],
            Lists
                .Read("id,kind,lat,lon\n1,,35.1,137.1\n2,,35.2,137.2\n1,cistern,35.3,137.3\n")
                .Sources.Select(source => source.Id)
        );

    [Fact]
    public void A_row_given_twice_is_one_source_and_out_of_service_if_either_says_so()
    {
        var list = Lists.Read("id,lat,lon,status\n7,35.1,137.1,ok\n7,35.1,137.1,broken\n");

        Assert.Equal(("7", false), (Assert.Single(list.Sources).Id, list.Sources[0].InService));
        Assert.Equal(3, Assert.Single(list.Problems).Line);
    }

    [Fact]
    public async Task Rows_with_no_usable_position_are_reported_by_line_and_the_rest_load()
    {
        var list = await Lists.LocateAsync(
            "Hydrants\n\nid,lat,lon,address\n1,35.1,137.1,\"two\nlines\"\n2,,\n3,0,0\n4,n/a,137.1\n5,351.2,137.1\n6,35,12,137,1\n7,35.2,137.2,6\" main\n# 8,35.3,137.3\n#9,35.25,137.75,,extra\n"
        );

        Assert.Equal(["1", "7", "#9"], list.Sources.Select(source => source.Id));
        Assert.Equal([6, 7, 8, 9, 10, 12], list.Problems.Select(problem => problem.Line).Order());
    }

    [Theory]
    [InlineData("1,137.1,35.1\n2,137.2,35.2\n3,137.3,35.3", 137.1, 35.1, "swapped throughout")]
    [InlineData("1,137.1,35.1\n2,35.2,137.2\n3,35.3,137.3", 137.1, 35.1, "swapped against the other rows")]
    [InlineData("1,7.4,51.3\n2,51.4,7.5\n3,51.5,7.6", 7.4, 51.3, "swapped against the other rows")]
    [InlineData("1,-51.3,7.4\n2,51.4,7.5\n3,51.5,7.6", 7.4, -51.3, "km from the rest")]
    [InlineData("1,7.4,51.3\n2,7.5,51.4\n3,7.6,51.5", 51.3, 7.4, null)]
    public async Task A_swap_is_corrected_only_where_one_reading_is_possible(
        string rows,
        double lon,
        double lat,
        string? reported
    )
    {
        var list = await Lists.LocateAsync("id,lat,lon\n" + rows);

        Assert.Equal(new MapPoint(lon, lat), list.Sources[0].Position);
        Assert.Equal(
            reported is null ? [] : [true],
            list.Problems.Select(problem => problem.Line == 2 && problem.Message.Contains(reported!))
        );
    }

    [Fact]
    public async Task Grid_coordinates_are_read_as_written_and_need_a_crs_to_be_located()
    {
        const string Text = "id;Rechtswert;Hochwert;lat;lon\n1;389.123,5;5.689.456;;\n";

        Assert.Equal(
            new MapPoint(389_123.5, 5_689_456),
            Assert.Single(Lists.Read(Text, new ListOptions { Projected = true }).Sources).Position
        );
        Assert.Contains("--crs", (await Assert.ThrowsAsync<UserException>(() => Lists.LocateAsync(Text))).Message);
    }

    [Fact]
    public void Unknown_columns_are_listed_and_can_be_named()
    {
        const string Text = "RememberingCheck 2026\nref,up,across,side,dir\nA,35125.5,137062.5,N,E\n";
        var named = new ListOptions
        {
            Columns = new Dictionary<Field, string> { [Field.Lat] = "UP", [Field.Lon] = "across" },
        };

        Assert.Contains("'ref', 'up', 'across'", Assert.Throws<UserException>(() => Lists.Read(Text)).Message);
        Assert.Equal(new MapPoint(137_062.5, 35_125.5), Assert.Single(Lists.Read(Text, named).Sources).Position);
        Assert.Contains(
            "no column 'across'",
            Assert.Throws<UserException>(() => Lists.Read(Text.Replace("across", "over"), named)).Message
        );
    }
}
