using System.Text;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Measurements.Import;

namespace HydrantDispatch.Tests.Measurements;

/// <summary>Reads text as a file of measurements made in Tokyo's time zone.</summary>
internal static class Evidence
{
    public const string TestHeader = "hydrant,tested_at,static_m,residual_m,flow_lpm\n";

    public static ReadingOptions Options { get; } = new(TimeZoneInfo.FindSystemTimeZoneById("Asia/Tokyo"));

    public static FlowTestFile Tests(string text, ReadingOptions? options = null) =>
        Tests(Encoding.UTF8.GetBytes(text), options);

    public static FlowTestFile Tests(byte[] bytes, ReadingOptions? options = null)
    {
        using var folder = new TempFolder();
        return FlowTestFile.Read(folder.Write("tests.csv", bytes), options ?? Options);
    }

    public static PressureFile Pressures(string text, ReadingOptions? options = null)
    {
        using var folder = new TempFolder();
        return PressureFile.Read(folder.Write("log.csv", text), options ?? Options);
    }
}
