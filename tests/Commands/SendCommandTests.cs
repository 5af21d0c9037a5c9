using System.Text;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Commands;

public sealed class SendCommandTests(Street street) : IClassFixture<Street>
{
    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(932)]
    public async Task An_incident_file_gives_the_same_plan_in_any_encoding(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var json =
            $$"""{"incidentId":"火災-{{codePage}}",{{"\r\n"}}"location":{"lat":35,"lon":137},"hydrantCount":3,"trucks":[{"truckId":"[ポンプ車1]"}]}""";
        using var folder = new TempFolder();
        var path = folder.Write("incident.json", [.. encoding.GetPreamble(), .. encoding.GetBytes(json)]);

        var table = await street.Service.RunAsync("send", path);
        var closed = await street.Service.RunAsync("send", path, "--close");

        Assert.Matches(@"\[ポンプ車1\] .*H47", table);
        Assert.Matches(@"H49 .*more than \d00 L/min would starve H47", table);
        Assert.Contains($"Incident 火災-{codePage}, version 2: RELEASED", closed);
    }

    [Fact]
    public async Task An_invalid_file_is_not_sent()
    {
        using var folder = new TempFolder();

        var result = await street.Service.Cli.RunAsync(
            "send",
            folder.Write("incident.json", """{"incidentId":"x","location":{"lat":137,"lon":35}}""")
        );

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("incident.json: location.lat must be from -90 to 90", result.Stderr);
    }
}
