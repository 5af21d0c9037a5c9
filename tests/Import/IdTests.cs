using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Files;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;

namespace HydrantDispatch.Tests.Import;

public class IdTests
{
    [Theory]
    [InlineData("番号|所属", "1|北分団,2|北分団,1|南分団,3|北分団", "北分団-1 北分団-2 南分団-1 北分団-3")]
    [InlineData("nr|lz", "1|Nord,2|Nord,1|Süd,2|Süd", "Nord-1 Nord-2 Süd-1 Süd-2")]
    [InlineData("id|分団|部", "1|東|1,1|東|2,1|西|1,1|西|2", "東-1-1 東-2-1 西-1-1 西-2-1")]
    [InlineData("id|district", "1|A,2|A,3|A,4|A,4|B", "1 2 3 A-4 B-4")]
    [InlineData("Hydrant #|OBJECTID", "K-7|1,K-9|2", "K-7 K-9")]
    [InlineData("PLUG_CODE", "K-7,K-9", "K-7 K-9")]
    [InlineData("id|name", "0|K-7,0|K-9", "K-7 K-9")]
    public void Ids_can_be_said(string header, string rows, string ids)
    {
        var list = Lists.Of(header, rows.Split(','));

        Assert.Equal(ids, list.Ids());
        Assert.Empty(list.Problems);
    }

    [Fact]
    public void A_sheet_for_each_brigade_lends_its_name()
    {
        var book = Saved.Workbook(book =>
        {
            book.AddWorksheet("East").Cell(1, 1).InsertData(new object[][] { ["id", "lat", "lon"], [1, 35.1, 137.1] });
            book.AddWorksheet("West").Cell(1, 1).InsertData(new object[][] { ["id", "lat", "lon"], [1, 35.1, 137.2] });
        });

        Assert.Equal("East-1 West-1", Lists.Read(book).Ids());
    }

    [Fact]
    public void A_slip_is_not_told_apart_by_whatever_column_happens_to_differ() =>
        Assert.Matches(
            "^1 2 3 4-[0-9a-f]{10} 4-[0-9a-f]{10}$",
            Lists.Of("id|colour", "1|red", "2|red", "3|red", "4|red", "4|blue").Ids()
        );

    [Theory]
    [InlineData("0")]
    [InlineData("99")]
    public void An_id_that_every_row_has_is_none(string id)
    {
        var list = Lists.Of("id", id, id, id);

        Assert.All(list.Sources, source => Assert.Matches("^hydrant-[0-9a-f]{10}$", source.Id));
        Assert.Empty(list.Problems);
    }

    /// <summary>The release stored every row as a hydrant, under the ids given here.</summary>
    [Theory]
    [InlineData("1-0123456789 1-abcdefabcd", "id|brigade", "1|East", "1|West")]
    [InlineData("1-0123456789 1-abcdefabcd", "id|FIELD2", "1|消火栓", "1|防火水槽")]
    [InlineData("hydrant-0123456789 hydrant-abcdefabcd", "FIELD2", "消火栓", "防火水槽")]
    [InlineData("0-0123456789 0-abcdefabcd", "id", "0", "0")]
    [InlineData("hydrant-0123456789 hydrant-abcdefabcd", "@id", "71", "72")]
    [InlineData("1 2", "OBJECTID|Hydrant #", "1|2", "2|1")]
    public void Ids_that_an_earlier_release_stored_stay_at_their_places(string ids, string header, params string[] rows)
    {
        var list = Lists.Of(header, rows);
        var stored = list
            .Sources.Zip(ids.Split(' '), (row, id) =>
                new StoredSource(id, "old", row with { Id = id, Kind = SourceKind.Hydrant })
            )
            .ToList();

        var first = ListChange.Of("old", null, list.Sources, stored, kept: KeptIds.OfEarlierRelease);
        var storedSince = first.Sources.Select(source => new StoredSource(source.Id, "old", source.Now)).ToList();
        var second = ListChange.Of("old", null, list.Sources, storedSince);
        var renewed = ListChange.Of("old", null, list.Sources, storedSince, kept: KeptIds.None);

        Assert.Equal("old", ListChange.EarlierEdition(list.Sources, stored));
        Assert.All([first, second], change => Assert.Equal(ids.Split(' '), change.Sources.Select(source => source.Id)));
        Assert.Equal(list.Ids().Split(' '), renewed.Sources.Select(source => source.Id));
    }
}
