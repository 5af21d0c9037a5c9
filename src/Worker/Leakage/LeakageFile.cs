using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Leakage;

internal enum LeakageField
{
    Area,
    Leakage,
    Pressure,
    Lat,
    Lon,
    X,
    Y,
}

/// <summary>The leakage of a named area, or of one leak at its place.</summary>
/// <param name="Area">Empty where the row names none.</param>
/// <param name="M3d">Null where it is not known.</param>
/// <param name="PressureM">The area's mean, where the file states it.</param>
internal sealed record KnownLeakage(int Line, string Area, MapPoint? Position, double? M3d, double? PressureM);

internal sealed record LeakageFile(IReadOnlyList<KnownLeakage> Rows, Remarks Remarks)
{
    private const string Named = "(name|id|no|code|名|名称|番号|コード)?";

    private static readonly (LeakageField, Regex)[] Known =
    [
        Fields.Named(LeakageField.Area, $"(district|地区|区域){Named}"),
        Fields.Named(LeakageField.Area, $"(mesh|square|grid|(地域|[3三]次|中|小)?メッシュ){Named}"),
        Fields.Named(LeakageField.Area, $"(area|zone|dma|block|(配水)?ブロック|エリア){Named}"),
        Fields.Named(LeakageField.Area, "name|名称|名前"),
        Fields.Named(
            LeakageField.Leakage,
            "(known|estimated|実績|推定)?(leakage|leaks?|(water|real)?loss(es)?|漏水量?)(rate|flow)?|漏水防止推定水量|q0",
            Units.Leakage
        ),
        Fields.Named(LeakageField.Pressure, "(mean|average|avg|平均|測定)?(pressure|水圧|圧力)|p0", Units.Pressure),
        Fields.Named(LeakageField.Lat, "lat|latitude|緯度"),
        Fields.Named(LeakageField.Lon, "lon|lng|long|longitude|経度"),
        Fields.Named(LeakageField.X, "x|easting"),
        Fields.Named(LeakageField.Y, "y|northing"),
    ];

    /// <param name="inDegrees">Whether the map is, and so which pair of columns gives a place on it.</param>
    /// <exception cref="UserException">The file cannot be read, is ambiguous, or holds no leakage.</exception>
    public static LeakageFile Read(
        string path,
        ReadingOptions options,
        bool inDegrees,
        IReadOnlyDictionary<LeakageField, string>? named = null
    )
    {
        var remarks = new Remarks(path);
        var (sheet, columns) = FieldSheet.Read(remarks, options.Encoding, Known, named, LeakageField.Leakage);
        var leakage = columns[LeakageField.Leakage]!.Value;
        var leakages = new ReadingColumn(sheet, leakage, Units.Leakage, options.LeakageUnit, remarks);
        var pressures = columns[LeakageField.Pressure] is { } pressure
            ? new ReadingColumn(sheet, pressure, Units.Pressure, options.PressureUnit, remarks)
            : null;

        double? Read(ReadingColumn? column, Row row, Func<double, bool> canBe)
        {
            var value = column is null || column.IsBlank(row) ? null : column.Read(row);
            if (value is { } read && !canBe(read))
            {
                remarks.Problem(row.Line, $"{column!.Quote(row)} cannot be right, and is left out");
                return null;
            }

            return value;
        }

        KnownLeakage[] rows =
        [
            .. sheet.Rows.Select(row => new KnownLeakage(
                row.Line,
                row[columns[LeakageField.Area]],
                PositionOf(row, columns, sheet.DecimalMark, inDegrees),
                Read(leakages, row, lpm => lpm is >= 0 and < 1e9) / Units.LpmPerM3d,
                Read(pressures, row, metres => metres is >= 1 and <= PressureFile.MostM)
            )),
        ];
        if (rows.All(row => row.M3d is null))
        {
            throw new UserException($"{path}: no row holds a leakage{remarks.Example}");
        }

        if (rows.All(row => row is { Area: "", Position: null }))
        {
            var place = inDegrees ? "lat and lon" : "x and y in the model's own coordinates";
            throw new UserException(
                $"{path}: nothing among {sheet.Headings} says where the leakage is. "
                    + $"Give a column of districts or squares (--column area=NAME), or {place}"
            );
        }

        remarks.Note($"leakage from {leakages.Name} in {leakages.UnitName}");
        if (
            rows.Where(row => row is { Area: not "", Position: null })
                .CountBy(row => row.Area)
                .Any(area => area.Value > 1)
        )
        {
            remarks.Note("rows that name the same area are added up");
        }

        return new LeakageFile(rows, remarks);
    }

    private static MapPoint? PositionOf(Row row, FieldColumns<LeakageField> columns, char decimalMark, bool inDegrees)
    {
        double? Degrees(LeakageField field) => Numbers.ParseDegrees(row[columns[field]]);
        double? Grid(LeakageField field) => Numbers.Parse(row[columns[field]], decimalMark);
        static MapPoint? At(double? x, double? y) => x is null || y is null ? null : new MapPoint(x.Value, y.Value);

        var geographic = inDegrees ? At(Degrees(LeakageField.Lon), Degrees(LeakageField.Lat)) : null;
        var drawn = row.Shape is Point { IsEmpty: false } point ? At(point.X, point.Y) : null;
        var position = geographic ?? At(Grid(LeakageField.X), Grid(LeakageField.Y)) ?? drawn;
        return inDegrees && position?.AreDegrees() == false ? null : position;
    }
}
