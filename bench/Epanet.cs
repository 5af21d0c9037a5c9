using System.Reflection;
using System.Runtime.InteropServices;

namespace HydrantDispatch.Bench;

/// <summary>Native EPANET, the peer, holding one model open. It is loaded from the path in EPANET_LIBRARY.</summary>
internal sealed partial class Epanet : IDisposable
{
    private const string Library = "epanet2";

    // The toolkit's codes for counts, options and node values.
    private const int NodeCount = 0;
    private const int TankCount = 1;
    private const int Trials = 0;
    private const int Accuracy = 1;
    private const int DemandMultiplier = 4;
    private const int Elevation = 0;
    private const int Head = 10;
    private const int Quality = 12;
    private const int ReinitialiseFlows = 10;

    private static readonly double[] LpmPerFlowUnit =
    [
        1699.011,
        3.785412,
        2628.758,
        3157.007,
        856.585,
        60,
        1,
        694.4444,
        16.66667,
        0.6944444,
        60_000,
    ];

    private readonly nint _project;
    private readonly double _lpm;
    private readonly double _metres;
    private readonly int[] _drawSlots;

    static Epanet() =>
        NativeLibrary.SetDllImportResolver(Assembly.GetExecutingAssembly(), (name, _, _) =>
            name == Library ? NativeLibrary.Load(LibraryPath!) : 0
        );

    public Epanet(string model)
    {
        Check(EN_createproject(out _project));
        Check(EN_open(_project, model, OperatingSystem.IsWindows() ? "NUL" : "/dev/null", ""));
        Check(EN_setstatusreport(_project, 0));
        Check(EN_setreport(_project, "MESSAGES NO"));
        Check(EN_setoption(_project, Trials, 200));
        Check(EN_getflowunits(_project, out var unit));
        Check(EN_getoption(_project, DemandMultiplier, out var multiplier));
        var isUsUnit = unit < 5;
        _lpm = LpmPerFlowUnit[unit] * multiplier;
        _metres = isUsUnit ? 0.3048 : 1;

        Check(EN_getcount(_project, NodeCount, out var nodes));
        Check(EN_getcount(_project, TankCount, out var tanks));
        Check(EN_addpattern(_project, "fire-draw"));
        _drawSlots = new int[nodes - tanks + 1];
        Check(EN_openH(_project));
    }

    public static string? LibraryPath =>
        Environment.GetEnvironmentVariable("EPANET_LIBRARY") is { Length: > 0 } path ? path : null;

    /// <summary>
    /// Finds a junction and gives it a demand category for draws. Only these junctions cost EPANET the extra category.
    /// </summary>
    public int Prepare(string junction)
    {
        Check(EN_getnodeindex(_project, junction, out var node));
        if (_drawSlots[node] == 0)
        {
            Check(EN_adddemand(_project, node, 0, "fire-draw", "fire-draw"));
            Check(EN_getnumdemands(_project, node, out _drawSlots[node]));
        }

        return node;
    }

    /// <summary>Runs from the start to an elapsed time, and leaves the accuracy set for what follows.</summary>
    public void RunTo(long timeS, double accuracy)
    {
        Check(EN_setoption(_project, Accuracy, accuracy));
        Check(EN_initH(_project, ReinitialiseFlows));
        Check(EN_runH(_project, out var now));
        while (now.Value < timeS)
        {
            Check(EN_nextH(_project, out _));
            Check(EN_runH(_project, out now));
        }
    }

    public void SetDraw(int node, double flowLpm) =>
        Check(EN_setbasedemand(_project, node, _drawSlots[node], flowLpm / _lpm));

    /// <summary>Solves the present moment again, from the flows of the last solve.</summary>
    public void Solve() => Check(EN_runH(_project, out _));

    /// <summary>
    /// Runs the model's hydraulics and quality side by side, which spares EPANET its file of flows.
    /// </summary>
    /// <param name="atStep">Called with the elapsed time at each hydraulic step.</param>
    public void RunQuality(Action<long> atStep)
    {
        Check(EN_initH(_project, ReinitialiseFlows));
        Check(EN_openQ(_project));
        Check(EN_initQ(_project, 0));
        CLong step;
        do
        {
            Check(EN_runH(_project, out _));
            Check(EN_runQ(_project, out var now));
            atStep(now.Value);
            Check(EN_nextH(_project, out step));
            Check(EN_nextQ(_project, out _));
        } while (step.Value > 0);
        Check(EN_closeQ(_project));
    }

    /// <summary>In hours, or in the model's unit of concentration.</summary>
    public double QualityAt(string nodeId)
    {
        Check(EN_getnodeindex(_project, nodeId, out var node));
        Check(EN_getnodevalue(_project, node, Quality, out var quality));
        return quality;
    }

    public double PressureM(int node)
    {
        Check(EN_getnodevalue(_project, node, Head, out var head));
        Check(EN_getnodevalue(_project, node, Elevation, out var elevation));
        return (head - elevation) * _metres;
    }

    public void Dispose() => Check(EN_deleteproject(_project));

    /// <summary>Codes under 100 are warnings, such as for negative pressure.</summary>
    private static void Check(int code)
    {
        if (code >= 100)
        {
            throw new InvalidOperationException($"EPANET error {code}");
        }
    }

    [LibraryImport(Library)]
    private static partial int EN_createproject(out nint project);

    [LibraryImport(Library)]
    private static partial int EN_deleteproject(nint project);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int EN_open(nint project, string input, string report, string output);

    [LibraryImport(Library)]
    private static partial int EN_setstatusreport(nint project, int level);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int EN_setreport(nint project, string format);

    [LibraryImport(Library)]
    private static partial int EN_getoption(nint project, int option, out double value);

    [LibraryImport(Library)]
    private static partial int EN_setoption(nint project, int option, double value);

    [LibraryImport(Library)]
    private static partial int EN_getflowunits(nint project, out int unit);

    [LibraryImport(Library)]
    private static partial int EN_getcount(nint project, int kind, out int count);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int EN_addpattern(nint project, string id);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int EN_getnodeindex(nint project, string id, out int node);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int EN_adddemand(nint project, int node, double demand, string pattern, string name);

    [LibraryImport(Library)]
    private static partial int EN_getnumdemands(nint project, int node, out int count);

    [LibraryImport(Library)]
    private static partial int EN_setbasedemand(nint project, int node, int category, double demand);

    [LibraryImport(Library)]
    private static partial int EN_getnodevalue(nint project, int node, int property, out double value);

    [LibraryImport(Library)]
    private static partial int EN_openH(nint project);

    [LibraryImport(Library)]
    private static partial int EN_initH(nint project, int flags);

    [LibraryImport(Library)]
    private static partial int EN_runH(nint project, out CLong time);

    [LibraryImport(Library)]
    private static partial int EN_nextH(nint project, out CLong step);

    [LibraryImport(Library)]
    private static partial int EN_openQ(nint project);

    [LibraryImport(Library)]
    private static partial int EN_initQ(nint project, int flags);

    [LibraryImport(Library)]
    private static partial int EN_runQ(nint project, out CLong time);

    [LibraryImport(Library)]
    private static partial int EN_nextQ(nint project, out CLong step);

    [LibraryImport(Library)]
    private static partial int EN_closeQ(nint project);
}
