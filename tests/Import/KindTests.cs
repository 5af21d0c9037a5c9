using HydrantDispatch.Tests.Files;

namespace HydrantDispatch.Tests.Import;

public class KindTests
{
    [Theory]
    [InlineData("Hydrant, dry|Hydrant (suction)|Unpressurized hydrant|DryHydrant|Point d'eau naturel", "open-water")]
    [InlineData("Hydrant - dry barrel|Hydrant near the pond|Fire hydrant with valve", "hydrant")]
    [InlineData("Underground tank|地下式防火水槽（40t）|Réserve artificielle|Zisterne am Bach|저수조", "cistern")]
    public void All_the_words_of_a_value_count_in_any_order(string values, string kind)
    {
        var list = Lists.Of("type", values.Split('|'));

        Assert.Equal(string.Join(' ', values.Split('|').Select(_ => kind)), list.States());
        Assert.Empty(list.Problems);
    }

    [Theory]
    [InlineData("Hydrant/Cistern")]
    [InlineData("not a cistern")]
    [InlineData("Cistern Road")]
    [InlineData("Dry")]
    public void A_value_that_names_several_kinds_or_none_is_reported(string value)
    {
        var list = Lists.Of("type", "Hydrant", value);

        Assert.Equal("hydrant hydrant", list.States());
        Assert.StartsWith($"unknown values in 'type', taken as hydrant: '{value}' (1)", list.OnlyProblem());
    }

    [Fact]
    public void A_value_that_is_understood_only_in_part_is_reported()
    {
        var list = Lists.Of("Bauart", "Unterflurhydrant", "Zierbrunnen", "防火水槽前の消火栓");

        Assert.Equal("hydrant well hydrant", list.States());
        Assert.Contains("so read by the rest: 'Zierbrunnen' (1), '防火水槽前の消火栓' (1)", list.OnlyProblem());
    }

    [Theory]
    [InlineData("FIELD007", "消火栓|防火水槽|プール", "hydrant cistern open-water")]
    [InlineData("cat_pt", "BOUCHE INCENDIE|RESERVE NATURELLE", "hydrant open-water")]
    [InlineData("alim", "reseau|citerne", "hydrant cistern")]
    [InlineData("zone", "North Water Tank|South Water Tank", "hydrant hydrant")]
    [InlineData("supply", "Well|Lake", "hydrant hydrant")]
    public void A_column_of_kinds_is_found_by_its_values(string heading, string values, string kinds) =>
        Assert.Equal(kinds, Lists.Of(heading, values.Split('|')).States());

    [Theory]
    [InlineData("SUB_TY", "HYDRANT ABOVE GROUND INLINE", "WASHOUT INLINE")]
    [InlineData("src", "wa_hydrant", "wa_valve")]
    [InlineData("type", "Hydrant", "Flushing Hydrant")]
    [InlineData("名称", "消火栓7", "第2分団詰所")]
    public void What_is_no_water_source_is_left_out_and_named(string heading, string hydrant, string other)
    {
        var list = Lists.Of(heading, hydrant, other, other, hydrant);

        Assert.Equal([2, 5], list.Sources.Select(source => source.Line));
        Assert.StartsWith($"not water sources by '{heading}', and not loaded: '{other}' (2)", list.Problems[0].Message);
    }

    [Fact]
    public void A_column_of_owners_or_a_few_remarks_leave_nothing_out()
    {
        var list = Lists.Of(
            "区分|repair",
            "消防署|",
            "水道局|",
            "消防署|",
            "消防署|",
            "水道局|Hydrant",
            "消防署|Valve"
        );

        Assert.Equal(6, list.Sources.Count);
    }

    [Fact]
    public void A_pool_in_a_name_is_a_kind_only_where_most_names_give_one()
    {
        Assert.Equal("hydrant cistern open-water", Lists.Of("name", "消火栓4", "防火水槽2", "東中学校プール").States());
        Assert.Equal("hydrant hydrant hydrant", Lists.Of("name", "市役所", "駅前", "東中学校プール").States());
    }

    [Fact]
    public void Underground_does_not_make_hydrants_of_a_sheet_of_cisterns()
    {
        var book = Saved.Workbook(book =>
            book.AddWorksheet("防火水槽")
                .Cell(1, 1)
                .InsertData(new object[][] { ["緯度", "経度", "形式"], [35.1, 137.1, "地下式"] })
        );

        Assert.Equal("cistern", Lists.Read(book).States());
    }

    [Fact]
    public void Another_kind_in_a_column_that_was_not_used_is_pointed_out()
    {
        var list = Lists.Of("memo", "", "", "Old Mill cistern");

        Assert.StartsWith("another kind may be meant in 'memo'", list.OnlyProblem());
    }
}
