using System.Globalization;
using System.Text;
using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Calibration;

/// <summary>
/// Ten streets of ten junctions, each a hydrant, joined by a trunk main and three cross streets. Junction J3.7 is
/// the eighth of the fourth street, pipe S3.7 leads to it along the street, and C3.9 leads to J3.9 across.
/// </summary>
internal static class GridTown
{
    private const int Size = 10;

    public static Network Given { get; } = Read();

    public static string[] Hydrants { get; } = [.. Given.Nodes.OfType<Junction>().Select(junction => junction.Id)];

    /// <summary>A third of the hydrants, from all over the town.</summary>
    public static string[] Tested { get; } = [.. Hydrants.Where((_, index) => index % 3 == 0)];

    public static string Text(string headloss = "H-W")
    {
        var roughness = new Dictionary<string, double>
        {
            ["H-W"] = 130,
            ["D-W"] = 0.2,
            ["C-M"] = 0.01,
        }[headloss];
        var text = new StringBuilder($"[OPTIONS]\nUnits LPS\nHeadloss {headloss}\n[RESERVOIRS]\nR 70\n");
        void Pipe(string id, string from, string to, int mm) =>
            text.Append(CultureInfo.InvariantCulture, $"[PIPES]\n{id} {from} {to} 200 {mm} {roughness}\n");

        Pipe("Feed", "R", "J0.0", 300);
        for (var junction = 0; junction < Size * Size; junction++)
        {
            var (street, place) = Math.DivRem(junction, Size);
            var id = $"{street}.{place}";
            text.Append(CultureInfo.InvariantCulture, $"[JUNCTIONS]\nJ{id} {street + place} 0.3\n");
            if (place > 0)
            {
                Pipe($"S{id}", $"J{street}.{place - 1}", $"J{id}", street % 3 == 0 ? 150 : 100);
            }

            if (street > 0 && place is 0 or 5 or 9)
            {
                Pipe($"C{id}", $"J{street - 1}.{place}", $"J{id}", place == 0 ? 250 : 150);
            }
        }

        return text.ToString();
    }

    public static Network Read(string headloss = "H-W") => InpReader.Read(Text(headloss)).Network;

    public static Network Scaled(this Network network, double roughnessFactor) =>
        HiddenTown.WithPipes(network, pipe => pipe with { Roughness = pipe.Roughness * roughnessFactor });

    public static Network Shut(this Network network, string pipe) =>
        network.WithLinksShut(new HashSet<string> { pipe });

    public static TappedNetwork Tapped(this Network network) =>
        new(network, [.. Hydrants.Select(id => new HydrantTap(id, id, null, null))]);

    public static CalibrationResult Fit(this Network network, IEnumerable<FlowTest> tests) =>
        Calibrator.Fit(network.Tapped(), new FieldEvidence([.. tests], []));

    /// <summary>Of the pressure at each hydrant while it gives 1,000 L/min.</summary>
    public static double MeanErrorM(this Network model, HiddenTown town)
    {
        var modelled = new HiddenTown(model);
        return Hydrants.Average(id =>
            Math.Abs(modelled.PressureM(id, id, 1000)!.Value - town.PressureM(id, id, 1000)!.Value)
        );
    }
}
