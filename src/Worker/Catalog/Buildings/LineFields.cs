using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Catalog.Measurements.Import;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>What a column of a service line can mean. In lower case, these are the names that --column takes.</summary>
internal enum LineField
{
    From,
    To,

    /// <summary>Both points in one cell, as in A~B.</summary>
    Section,
    Diameter,
    Bore,
    Length,
    Fittings,
    Rise,

    /// <summary>The section's whole flow, which overrules its counts.</summary>
    Flow,
    Taps,
    Dwellings,
    Residents,

    /// <summary>A flow that comes on top of the counts.</summary>
    Other,
    Device,
    EndHead,
    Roughness,
    EndsAt,
    Daily,
    Hours,
    Tank,
}

/// <summary>The headings of a service line's columns, in English and as on a Japanese utility's sheet.</summary>
internal static class LineFields
{
    private static readonly Units Lengths = new(
        "",
        "lengths",
        new("m", "m|met(er|re)s?|メートル", 1),
        new("cm", "cm", 0.01),
        new("mm", "mm", 0.001),
        new("ft", "ft|feet", 0.3048)
    );

    private static readonly Units Volumes = new(
        "",
        "volumes",
        new("m3", "m3(d|day|日)?", 1),
        new("L", "(l|litres?|liters?)(d|day|日)?", 0.001)
    );

    /// <summary>
    /// Each measure's units, and the one that it has where the file states none. A flow has none, since sheets give
    /// L/s as often as L/min.
    /// </summary>
    public static IReadOnlyDictionary<LineField, (Units Units, string Usual)> Measures { get; } =
        new Dictionary<LineField, (Units, string)>
        {
            [LineField.Diameter] = (Units.Outlet, "mm"),
            [LineField.Bore] = (Units.Outlet, "mm"),
            [LineField.Length] = (Lengths, "m"),
            [LineField.Fittings] = (Lengths, "m"),
            [LineField.Rise] = (Lengths, "m"),
            [LineField.Flow] = (Units.Flow, ""),
            [LineField.Other] = (Units.Flow, ""),
            [LineField.Device] = (Units.Pressure, "m"),
            [LineField.EndHead] = (Units.Pressure, "m"),
            [LineField.Daily] = (Volumes, "m3"),
            [LineField.Tank] = (Volumes, "m3"),
        };

    public static IReadOnlyList<(LineField Field, Regex Key)> Known { get; } =
    [
        Named(LineField.From, "(from|start)(node|point)?|始点|起点"),
        Named(LineField.To, "(to|end)(node|point)?|終点"),
        Named(LineField.Section, "section|区間名?"),
        Named(LineField.Diameter, "(nominal|pipe)?(diameter|diam|dia|size)|dn|(区間|仮定)?(口径|管径)|呼び径"),
        Named(LineField.Bore, "bore|(inner|inside|internal)diameter|内径"),
        Named(LineField.Length, "(pipe)?length|管?延長|管長"),
        Named(LineField.Fittings, "fittings?(length)?|equivalentlength|(直管)?換算長"),
        Named(LineField.Rise, "rise|lift|高低差|立ち?上が?り高さ?"),
        Named(LineField.Flow, "flow(rate)?|q|(区間)?流量|(同時)?使用水量"),
        Named(LineField.Taps, "taps|fixtures|水栓数|給水用具数"),
        Named(LineField.Dwellings, "dwellings|flats|apartments|(給水)?戸数"),
        Named(LineField.Residents, "residents|people|(居住)?(人数|人員)"),
        Named(LineField.Other, "other(flow)?|(その)?他使用水?量"),
        Named(LineField.Device, "device(loss)?|器具損失(水頭)?"),
        Named(LineField.EndHead, "end(head|pressure)|(器具の?)?最低必要(圧力|水頭)"),
        Named(LineField.Roughness, "c|roughness|c値|流速係数"),
        Named(LineField.EndsAt, "endsat|接続先"),
        Named(LineField.Daily, "daily(use)?|[一1]日(最大)?使用水量"),
        Named(LineField.Hours, "hours|使用時間"),
        Named(LineField.Tank, "tank(volume)?|水槽容量"),
    ];

    private static (LineField, Regex) Named(LineField field, string names)
    {
        var unit = Measures.TryGetValue(field, out var measure) ? $"((in)?({measure.Units.Spellings}))?" : "";
        return (field, new Regex($"^({names}){unit}$", RegexOptions.ExplicitCapture));
    }
}
