using System.Text;
using HydrantDispatch.Tests.Import;
using HydrantDispatch.Tests.Measurements;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Tests.Files;

/// <summary>However a file is damaged, it gives sound rows or an error that names it.</summary>
public sealed class FuzzTests : IDisposable
{
    private const int Rounds = 100;

    private static readonly string[] Splinters =
    [
        .. "\" , ; \n \0 < > & { } [ ] : - # = 〃 ° NaN 1e999 -0 99999999999999999999 null &#0; \\ud800 <![CDATA[".Split(
            ' '
        ),
    ];

    private static readonly Dictionary<string, Func<byte[]>> Samples = new()
    {
        ["CSV"] = () =>
            Utf8(
                "Title\nid;district;type;lat;lon;status;Flow (gpm)\n1;A;Hydrant;35,125;137,25;ok;900\n1;B;Tank;35,126;137,26;broken;\n"
            ),
        ["Shift_JIS"] = () =>
            Encodings
                .Named("sjis")
                .GetBytes("番号,緯度,,,経度,,,備考\n1,35,9,7.3,137,2,14.4,使用不可\n2,35,9,3,137,2,44,〃\n"),
        ["two datums"] = () => Utf8("緯度(日本測地系),経度(日本測地系),F3,F4\n35.67796,139.77035,35.6812,139.76712\n"),
        ["GeoJSON"] = () =>
            Utf8(
                """{"crs":{"properties":{"name":"EPSG:4326"}},"features":[{"id":1,"properties":{"kind":"well"},"geometry":{"type":"Point","coordinates":[7.5,51.5]}}]}"""
            ),
        ["wrapped JSON"] = () =>
            Utf8("""{"hydrants":[{"nr":1,"lat":51.5,"lng":7.5}],"tanks":[{"fields":{"nr":1,"geo":"51.6, 7.6"}}]}"""),
        ["Overpass"] = () => Utf8(MapFormatTests.Overpass),
        ["OpenStreetMap XML"] = () => Utf8(MapFormatTests.OsmXml),
        ["KML"] = () => Utf8(MapFormatTests.MyMap),
        ["KMZ"] = () => Saved.Zip([("doc.kml", Utf8(MapFormatTests.MyMap))]),
        ["GeoPackage"] = () =>
            Saved.GeoPackage(
                "",
                ("hydrants", new Point(7.5, 51.5), "K1"),
                ("ponds", new Point(7.6, 51.6).Buffer(1e-4, 1), "P1")
            ),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Formats => [.. Samples.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public Task A_list(string format) => FuzzAsync(Samples[format](), async path =>
        {
            var report = await new ListImport { DryRun = true }.RunAsync(
                null,
                SourceList.Read(path, new ListOptions()),
                default
            );
            var sources = report.List.Sources;
            Assert.All(sources, source => Assert.True(source.Position.AreDegrees() && source.Id.Length > 0));
            Assert.Distinct(sources.Select(source => source.Id));
        });

    [Fact]
    public Task Flow_tests() =>
        FuzzAsync(
            Utf8(
                "hydrant,date,static psi,residual psi,pitot psi,outlet in,c,flow gpm\nA,2025-10-16 09:30,70,50,25,2 1/2,0.9,\nB,17/10/2025,65,40,,,,920\n"
            ),
            path =>
            {
                var tests = FlowTestFile.Read(path, Evidence.Options).Tests;
                Assert.All(tests, test =>
                    Assert.True(double.IsFinite((test.StaticM ?? 0) + test.ResidualM + test.FlowLpm))
                );
                return Task.CompletedTask;
            }
        );

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Damaged(byte[] whole, Random random)
    {
        var at = random.Next(whole.Length);
        var end = Math.Min(whole.Length, at + 1 + random.Next(12));
        return random.Next(6) switch
        {
            0 => [.. whole[..at], .. whole[end..]],
            1 => [.. whole[..end], .. whole[at..]],
            2 => [.. whole[..at], .. Utf8(Splinters[random.Next(Splinters.Length)]), .. whole[at..]],
            3 => [.. whole[..at], .. Utf8(Splinters[random.Next(Splinters.Length)]), .. whole[end..]],
            4 when random.Next(3) == 0 => whole[..end],
            _ => [.. whole[..at], (byte)random.Next(256), .. whole[(at + 1)..]],
        };
    }

    private async Task FuzzAsync(byte[] whole, Func<string, Task> read)
    {
        await read(_folder.Write("list", whole));
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var once = Damaged(whole, random);
            var path = _folder.Write("list", seed % 2 == 0 || once.Length == 0 ? once : Damaged(once, random));

            var error = await Record.ExceptionAsync(() => read(path));

            var isClear =
                error is null || (error is UserException && error.Message.StartsWith(path, StringComparison.Ordinal));
            Assert.True(isClear, $"seed {seed}: {error}");
        }
    }
}
