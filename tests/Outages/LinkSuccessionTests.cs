using System.Globalization;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Catalog.Outages;

namespace HydrantDispatch.Tests.Outages;

/// <summary>
/// A map is its links with '|' between: each an id, a diameter and points in metres. V is for a valve.
/// </summary>
public sealed class LinkSuccessionTests
{
    [Theory]
    [InlineData("renamed", "A 150 0,0 100,0", "N 150 0,0 100,0", "N")]
    [InlineData("renamed, turned round and relaid", "A 150 0,0 100,0", "N 200 101,3 1,2", "N")]
    [InlineData("split", "A 150 0,0 100,0", "A 150 0,0 8,0|N 150 8,0 100,0|T 150 8,0 8,5", "A N")]
    [InlineData("merged", "A 150 0,0 20,0|B 150 20,0 300,0", "N 150 0,0 300,0", "N")]
    [InlineData("shifted along", "A 150 0,0 6,0|B 150 6,0 12,0", "Z 150 0,0 6,0|A 150 6,0 12,0", "Z")]
    [InlineData("swapped", "A 150 0,0 100,0|B 150 0,2 100,2", "B 150 0,0 100,0|A 150 0,2 100,2", "B")]
    [InlineData("moved along", "A 150 0,0 90,0|B 150 90,0 180,0", "M 150 -3,0 87,0|N 150 87,0 177,0", "M")]
    [InlineData("twins swapped", "A 150 0,0 100,0|B 300 0,0 100,0", "B 150 0,0 100,0|A 300 0,0 100,0", "B")]
    [InlineData("twins alike", "A 150 0,0 100,0|B 150 0,0 100,0", "M 150 0,0 100,0|N 150 0,0 100,0", "")]
    [InlineData("one twin taken out", "A 150 0,0 100,0|B 150 0,0 100,0", "B 150 0,0 100,0", "")]
    [InlineData("taken out beside another", "A 150 0,0 100,0|B 150 0,3 100,3", "A 150 0,3 100,3", "")]
    [InlineData("taken out of a line", "A 150 0,0 6,0|B 150 6,0 12,0", "A 150 6,0 12,0", "")]
    [InlineData("its id lies elsewhere", "A 150 0,0 100,0", "A 150 0,200 100,200", "")]
    [InlineData("given its bends", "A 150 0,0 100,0", "A 150 0,0 0,60 100,60 100,0", "A")]
    [InlineData("with no length", "A 150 5,5 5,5", "N 150 5,5 5,5|P 150 0,5 9,5", "N")]
    [InlineData("valves swapped", "A V 0,0 0,0|B V 4,0 4,0", "B V 0,0 1,0|A V 4,0 4,0|P 150 -5,0 9,0", "B")]
    [InlineData("never drawn", "A 150", "A 150|B 150", "A")]
    [InlineData("never drawn, and gone", "A 150", "B 150", "")]
    public void A_link_is_succeeded_by_those_that_run_where_it_ran(
        string how,
        string before,
        string after,
        string heirs
    )
    {
        var successors = new LinkSuccession("town", Map(before), Map(after)).SuccessorsOf("A");

        Assert.Equal((how, heirs), (how, string.Join(' ', successors.Order(StringComparer.Ordinal))));
    }

    private static LinkMap Map(string links) => LinkMap.InDegrees([.. links.Split('|').Select(Link)]);

    private static DrawnLink Link(string text)
    {
        var words = text.Split(' ');
        MapPoint[]? path = words.Length > 2 ? [.. words.Skip(2).Select(Point)] : null;
        return words[1] == "V"
            ? new DrawnLink("town", words[0], LinkKind.Valve, 100, path)
            : new DrawnLink("town", words[0], LinkKind.Pipe, Number(words[1]), path);
    }

    private static MapPoint Point(string text)
    {
        var (eastM, northM) = Geodesy.DegreeAt(35);
        var metres = text.Split(',');
        return new MapPoint(137 + (Number(metres[0]) / eastM), 35 + (Number(metres[1]) / northM));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
