using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Supply;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;

namespace HydrantDispatch.Worker.Catalog.Calibrations;

/// <summary>The files of a calibration that uses no servers.</summary>
/// <param name="Hydrants">Without a list, every junction counts as a hydrant.</param>
internal sealed record ModelOnDisk(string Model, string? Hydrants, string? Tests, string? Pressures)
{
    /// <summary>The names in the evidence are junctions, whatever their heading.</summary>
    public bool Nodes { get; init; }

    public CalibrationInput Read(ReadingOptions options, CancellationToken cancellation)
    {
        var file = ModelFile.Read(Model, options.Encoding);
        var network = file.Model.Network;
        var taps = TapsOf(network);
        var junctions = network.Nodes.OfType<Junction>().Select(junction => new Site(junction.Id, IsJunction: true));
        var hydrants = Hydrants is null ? [] : taps.Select(tap => new Site(tap.Id, IsJunction: false));
        Site[] sites = [.. junctions, .. hydrants];

        // The named encoding is the model's: a utility and a fire department seldom save alike.
        var forEvidence = options with { Encoding = null, AllowsElapsed = true };
        return new CalibrationInput(
            file.Text,
            network,
            taps,
            new ModelCalendar(network, options.Zone),
            Tests is null ? [] : ReadTests(Tests, forEvidence, sites),
            Pressures is null ? [] : ReadLoggers(Pressures, forEvidence, sites, cancellation)
        );
    }

    private List<HydrantTap> TapsOf(Network network)
    {
        if (Hydrants is null)
        {
            return [.. network.Nodes.OfType<Junction>().Select(node => new HydrantTap(node.Id, node.Id, null, null))];
        }

        var plane = new ModelPlane(network);
        return LocalSources.Tap(LocalSources.Read(Hydrants, network, plane), network, plane);
    }

    private List<SitedTest> ReadTests(string path, ReadingOptions options, Site[] sites)
    {
        var file = FlowTestFile.Read(path, options);
        var found = FoundSites.Of(file with { NamesNodes = file.NamesNodes || Nodes }, sites);
        file.Remarks.Tell();
        return found;
    }

    private List<SitedLogger> ReadLoggers(
        string path,
        ReadingOptions options,
        Site[] sites,
        CancellationToken cancellation
    )
    {
        var file = PressureFile.Read(path, options, cancellation: cancellation);
        var found = FoundSites.Of(file with { NamesNodes = file.NamesNodes || Nodes }, sites);
        file.Remarks.Tell();
        return found;
    }
}
