using System.CommandLine;
using System.CommandLine.Parsing;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

internal enum SavingFormat
{
    Table,
    Csv,
    Json,
    GeoJson,
}

/// <param name="Unit">As the user wrote it.</param>
internal sealed record TargetPressure(double Metres, Unit Unit);

/// <summary>What <c>leakage saving</c> alone takes.</summary>
internal static class SavingOptions
{
    private const double MostExponent = 5;

    public static Argument<string?> Model { get; } =
        new("MODEL.inp")
        {
            Description = "An EPANET input file, to work with no servers.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public static Option<string> Network { get; } =
        ImportOptions.NameOption("--network", "A stored network, with its hydrants, districts and logged pressures.");

    public static Option<string> Leakage { get; } =
        new("--leakage")
        {
            Description = "Known leakage, such as district,leakage_m3d, or a row for each leak with its position.",
            HelpName = "FILE",
            Required = true,
        };

    public static Option<TargetPressure> Target { get; } =
        new("--target")
        {
            Description = "The mean pressure to aim for, with its unit, as 0.3MPa.",
            HelpName = "PRESSURE",
            Required = true,
            CustomParser = ParseTarget,
        };

    public static Option<double> Exponent { get; } =
        new("--exponent")
        {
            Description = "The n of leakage fit. With no test, 1.15 is usual.",
            HelpName = "N",
            Required = true,
            CustomParser = ParseExponent,
        };

    public static Option<string> Square { get; } =
        new("--square") { Description = $"Squares in place of districts: {SquareSize.Forms}.", HelpName = "SIZE" };

    public static Option<PressureOrigin?> Only { get; } =
        new Option<PressureOrigin?>("--only")
        {
            Description = "Use one kind of pressure. Otherwise each area takes the first of these that it has.",
            HelpName = "stated|logged|modelled",
        }.AcceptOnlyFromAmong("stated", "logged", "modelled");

    public static Option<string> Pressures { get; } =
        new("--pressures") { Description = "Logged pressures, as import pressures reads them.", HelpName = "FILE" };

    public static Option<string> Districts { get; } =
        new("--districts") { Description = "District polygons in the model's own coordinates.", HelpName = "FILE" };

    public static Option<Dictionary<LeakageField, string>> Columns { get; } =
        ImportOptions.ColumnOption<LeakageField>();

    public static Option<SavingFormat> Format { get; } =
        new("--format") { Description = "The default is table.", HelpName = "table|csv|json|geojson" };

    public static Option<bool> Json { get; } = new("--json") { Description = "The same as --format json." };

    private static TargetPressure? ParseTarget(ArgumentResult result)
    {
        var text = Words.Narrow(result.Tokens[0].Value).Trim();
        var digits = ReadingColumn.NumberIn(text);
        var unit = Units.Pressure.Find(text[digits.Length..]);
        if (unit is not null && Numbers.Parse(digits) * unit.Factor is > 0 and <= PressureFile.MostM and var metres)
        {
            return new TargetPressure(metres, unit);
        }

        result.AddError(
            $"--target: {Words.Quote(text)} is not a pressure with its unit, such as 0.3MPa, 30m or 45psi, "
                + $"over 0 and at most {PressureFile.MostM} m"
        );
        return null;
    }

    private static double ParseExponent(ArgumentResult result)
    {
        var exponent = Numbers.Parse(result.Tokens[0].Value) ?? 0;
        if (exponent is <= 0 or > MostExponent)
        {
            result.AddError(
                $"--exponent: {Words.Quote(result.Tokens[0].Value)} is not over 0 and at most {MostExponent}"
            );
        }

        return exponent;
    }
}
