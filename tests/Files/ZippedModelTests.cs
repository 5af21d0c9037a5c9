using System.Text;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Files;

public sealed class ZippedModelTests : IDisposable
{
    private static readonly string Model = Import.Catalog.Model();

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_one_model_in_a_zip_file_is_read() =>
        Assert.Equal(Model, Read("readme.txt", "2026/TOWN.INP", "__MACOSX/2026/._TOWN.INP").Text);

    [Theory]
    [InlineData("summer.inp", "winter.inp", "several .inp files ('summer.inp', 'winter.inp')")]
    [InlineData("town.net", "town.rpt", "no .inp file among 'town.net', 'town.rpt'")]
    public void None_is_chosen_from_several_or_made_from_another_file(string first, string second, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => Read(first, second)).Message);

    private ModelFile Read(params string[] members)
    {
        var zip = Saved.Zip(members.Select(name => (name, Encoding.UTF8.GetBytes(Model))));
        return ModelFile.Read(_folder.Write("town.zip", zip), null);
    }
}
