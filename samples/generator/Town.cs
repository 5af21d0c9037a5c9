using HydrantDispatch.Samples.Files;
using HydrantDispatch.Samples.Geography;
using HydrantDispatch.Samples.Streets;
using HydrantDispatch.Samples.Water;

namespace HydrantDispatch.Samples;

/// <summary>A made-up town, as the text of the files that a utility and a fire department would hand over.</summary>
/// <param name="Inp">The EPANET model, in <see cref="Crs"/>.</param>
/// <param name="HydrantCsv">Hydrants, cisterns, wells and open water, in WGS 84.</param>
/// <param name="DistrictGeoJson">Districts that tile the town, each with a name and a population.</param>
/// <param name="StreetGeoJson">Its streets and bridges, its river and a railway.</param>
public sealed record Town(string Inp, string HydrantCsv, string DistrictGeoJson, string StreetGeoJson)
{
    private const int FewestJunctions = 2_000;
    private const int MostJunctions = 200_000;

    // A centre with neighbours has less ground to spread over than one that stands alone.
    private const int JunctionsOfLoneCentre = 2_550;
    private const double JunctionsPerFurtherCentre = 2_300;

    /// <summary>The model's coordinate system, as <c>--crs</c> takes it.</summary>
    public static string Crs => $"EPSG:{PlaneZone.Epsg}";

    /// <summary>A town of exactly that many junctions. The same arguments give the same text.</summary>
    public static Town Generate(int junctions, int seed = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(junctions, FewestJunctions);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(junctions, MostJunctions);

        var random = new Random(seed);
        var furtherCentres = (int)Math.Ceiling((junctions - JunctionsOfLoneCentre) / JunctionsPerFurtherCentre);
        var land = new Land(1 + furtherCentres, random);
        var settlement = new Settlement(land, junctions, random);
        if (settlement.Corners.Count < junctions)
        {
            throw new ArgumentException(
                $"The streets of seed {seed} have room for only {settlement.Corners.Count} junctions; try another.",
                nameof(seed)
            );
        }

        var works = new Waterworks(land, settlement, random);
        var sources = new FireSources(land, works, random).Place();
        var districts = new Districts(land, settlement.Corners.Select(corner => corner.At), random);
        return new Town(
            new InpText(works).Write(),
            MapText.HydrantCsv(sources, districts),
            MapText.DistrictGeoJson(districts, works.Junctions),
            StreetText.GeoJson(land, new StreetNames(land, districts, settlement.Paved).Draw())
        );
    }

    /// <summary>Writes town.inp, hydrants.csv, districts.geojson and streets.geojson.</summary>
    public void Save(string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "town.inp"), Inp);
        File.WriteAllText(Path.Combine(folder, "hydrants.csv"), HydrantCsv);
        File.WriteAllText(Path.Combine(folder, "districts.geojson"), DistrictGeoJson);
        File.WriteAllText(Path.Combine(folder, "streets.geojson"), StreetGeoJson);
    }
}
