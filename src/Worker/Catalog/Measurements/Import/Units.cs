using System.CommandLine;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <param name="Spellings">A pattern for its <see cref="Words.Key"/>.</param>
/// <param name="Factor">Gives metres of water, L/min or millimetres.</param>
internal sealed record Unit(string Name, string Spellings, double Factor)
{
    private readonly Regex _whole = new($"^({Spellings})$", RegexOptions.ExplicitCapture);

    public bool IsSpelled(string key) => _whole.IsMatch(key);
}

/// <summary>The units in which one kind of reading may come, and the flag that states one.</summary>
internal sealed class Units(string flag, string readings, params Unit[] units)
{
    public const double MetresPerPsi = 6.894757 * MetresPerKilopascal;
    public const double LitresPerGallon = 3.785411784;
    public const double MillimetresPerInch = 25.4;
    public const double LpmPerM3d = 1000 / 1440.0;

    private const double MetresPerKilopascal = 1 / 9.80665;

    public static Units Pressure { get; } =
        new(
            "--pressure-unit",
            "pressures",
            new("m", "m|met(er|re)s?|m(h2o|aq|wc|ws|head|水頭)|メートル", 1),
            new("psi", "psig?", MetresPerPsi),
            new("kPa", "kpag?", MetresPerKilopascal),
            new("MPa", "mpag?", 1000 * MetresPerKilopascal),
            new("bar", "bar[gs]?", 100 * MetresPerKilopascal),
            new("kgf/cm2", "kgf?cm2", 10),
            new("ft", "(ft|feet)(h2o|head)?", 0.3048)
        );

    public static Units Flow { get; } =
        new(
            "--flow-unit",
            "flows",
            new("L/min", "lpm|(l|litres?|liters?|リットル)(min|minute|m|分|毎分)", 1),
            new("gpm", "(us)?(gpm|gal(lons)?min)", LitresPerGallon),
            new("igpm", "(i|imp|uk)gpm", 4.54609),
            new("L/s", "lps|(l|litres?|liters?|リットル)(s|sec|秒|毎秒)", 60),
            new("m3/min", "m3(min|分|毎分)", 1000),
            new("m3/h", "cmh|m3(h|hr|時|毎時)", 1000 / 60.0)
        );

    /// <summary>Those of flow, and the longer ones in which utilities count their losses.</summary>
    public static Units Leakage { get; } =
        new(
            "--leakage-unit",
            "leakage",
            [
                new("m3/d", "cmd|m3(per)?(d|day|日|毎日)", LpmPerM3d),
                new("m3/yr", "m3(per)?(y|yr|year|年)", LpmPerM3d / 365),
                new("gpd", "(us)?(gpd|gal(lons)?(per)?day)", LitresPerGallon / 1440),
                .. Flow.All,
            ]
        );

    public static Units Outlet { get; } =
        new(
            "--outlet-unit",
            "outlet diameters",
            new("mm", "mm|ミリ", 1),
            new("cm", "cm", 10),
            new("in", "in|inch|inches|インチ", MillimetresPerInch)
        );

    /// <summary>A pattern for any of them.</summary>
    public string Spellings => string.Join('|', units.Select(unit => unit.Spellings));

    /// <summary>How to state the unit, for an error.</summary>
    public string Advice => $"add {flag} with one of {Names}";

    private Unit[] All => units;

    private string Names => string.Join(", ", units.Select(unit => unit.Name));

    public Unit? Find(string text)
    {
        var key = text.Trim() is "\"" or "''" or "”" or "′′" ? "in" : Words.Key(text);
        return Array.Find(units, unit => unit.IsSpelled(key));
    }

    public Option<Unit> CreateOption() =>
        new(flag)
        {
            Description = $"The unit of the {readings} for which the file states none: {Names}.",
            HelpName = "UNIT",
            CustomParser = result =>
            {
                var unit = Find(result.Tokens[0].Value);
                if (unit is null)
                {
                    result.AddError($"{flag}: {Words.Quote(result.Tokens[0].Value)} is not one of {Names}");
                }

                return unit;
            },
        };
}
