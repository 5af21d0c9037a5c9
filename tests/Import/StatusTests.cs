using HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;

namespace HydrantDispatch.Tests.Import;

public class StatusTests
{
    [Theory]
    [InlineData("利用中止|供用開始前|未稼働|運用停止中|一時使用不可|道路工事のため使用不可|使用できません")]
    [InlineData("Non-Operational|In-Operable|NotInService|not yet in use|No longer operational|2 - Inactive")]
    [InlineData("Out of service since 3/4/2024|Out of service due to main break|Active (out of service)")]
    [InlineData("nicht einsatzbereit|Hors service (fuite)|Hidrante não funciona; sem tampa|INOPERANTE|사용불가")]
    public void A_negated_or_qualified_status_is_out_of_service(string values)
    {
        var list = Lists.Of("status", values.Split('|'));

        Assert.All(list.Sources, source => Assert.False(source.InService));
        Assert.Empty(list.Problems);
    }

    [Theory]
    [InlineData("In Service / Not Painted|Active - Non-Standard Thread|Operational (damaged)|In Service-Not Flushed")]
    [InlineData("標識破損（使用可能）|稼働中|異常なし|in Betrieb, nicht geprüft|not broken")]
    public void A_remark_beside_a_status_does_not_overturn_it(string values)
    {
        var list = Lists.Of("status", values.Split('|'));

        Assert.All(list.Sources, source => Assert.True(source.InService));
        Assert.Empty(list.Problems);
    }

    [Theory]
    [InlineData("Not Flow Tested")]
    [InlineData("To be removed")]
    [InlineData("Out-of-district")]
    [InlineData("In service until 2019")]
    [InlineData("撤去予定")]
    [InlineData("看板不良")]
    [InlineData("nicht gewartet")]
    public void What_is_not_understood_whole_is_reported_and_decides_nothing(string value)
    {
        var list = Lists.Of("status", value);

        Assert.Equal("hydrant", list.States());
        Assert.StartsWith($"unknown values in 'status', taken as in service: '{value}' (1)", list.OnlyProblem());
    }

    [Fact]
    public void No_unknown_word_before_or_after_a_status_leaves_it_understood()
    {
        var random = new Random(1);
        string[] statuses = ["in service", "active", "使用中", "供用", "broken", "使用不可", "removed"];
        foreach (var status in statuses.SelectMany(status => Enumerable.Repeat(status, 20)))
        {
            var word = new string(random.GetItems<char>("bcdgkqxz甲乙丙", 4));

            Assert.NotNull(StatusWords.Read(status));
            Assert.Null(StatusWords.Read($"{word} {status}"));
            Assert.Null(StatusWords.Read($"{status} {word}"));
        }
    }

    [Theory]
    [InlineData("LC_CODE", "Active", "Abandoned")]
    [InlineData("dispo_pt", "Disponible", "Indisponible")]
    [InlineData("現況", "供用中", "廃止")]
    [InlineData("Is Working", "Y", "N")]
    [InlineData("是否停用", "False", "True")]
    [InlineData("사용가능여부", "Y", "N")]
    [InlineData("取水の可否", "可", "不可")]
    [InlineData("Condition", "Good", "Broken")]
    [InlineData("備考", "駐車場内", "漏水のため使用不可")]
    [InlineData("所在地", "本町7番", "本町9番（使用不可）")]
    [InlineData("name", "Plug 1", "Plug 2 (out of service)")]
    public void A_status_is_found_by_its_values_under_any_heading(string heading, string working, string broken) =>
        Assert.Equal("hydrant hydrant!", Lists.Of(heading, working, broken).States());

    [Theory]
    [InlineData("大型車進入", "可", "不可")]
    [InlineData("gate", "Open", "Closed")]
    [InlineData("photo_link", "Available", "Unavailable")]
    public void Words_that_could_be_said_of_anything_need_a_heading(string heading, string one, string other)
    {
        var list = Lists.Of(heading, one, other);

        Assert.Equal("hydrant hydrant", list.States());
        Assert.Contains(
            $"no status was found, and columns were left unused: '{heading}'",
            Assert.Single(list.Warnings)
        );
    }

    [Fact]
    public void A_list_that_was_said_to_have_no_status_still_has_its_outages_pointed_out()
    {
        var list = Lists.Read(Lists.Text("new", "Active", "Abandoned"), Lists.Flags("--column=status="));

        Assert.Equal("hydrant hydrant", list.States());
        Assert.StartsWith("an outage may be meant in 'new'", list.OnlyProblem());
    }

    [Theory]
    [InlineData("Valve Status", "Inoperable")]
    [InlineData("Replacement", "Planned")]
    [InlineData("notes", "was out of service last winter")]
    [InlineData("撤去年月日", "2020-04-01")]
    public void What_only_hints_at_an_outage_is_pointed_out(string heading, string value)
    {
        var list = Lists.Of(heading, "", value);

        Assert.Equal("hydrant hydrant", list.States());
        Assert.StartsWith($"an outage may be meant in '{heading}'", list.OnlyProblem());
    }
}
