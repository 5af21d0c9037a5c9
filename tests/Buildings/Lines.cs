using HydrantDispatch.Solver.ServiceLines;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Buildings;

namespace HydrantDispatch.Tests.Buildings;

internal static class Lines
{
    public const string Plainest = "from,to,diameter_mm,length_m,fittings_m,rise_m,flow_lpm";

    /// <summary>Works out a file that has '|' for a line end.</summary>
    public static LineSheet Sheet(string text, LineOptions? options = null) =>
        Sheet(System.Text.Encoding.UTF8.GetBytes(text.Replace('|', '\n')), options);

    public static LineSheet Sheet(byte[] bytes, LineOptions? options = null)
    {
        using var folder = new TempFolder();
        return LineFile.Calculate(folder.Write("line.csv", bytes), options ?? new LineOptions());
    }
}
