using System.Globalization;
using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>A grid from the map's origin, whose squares are named by column and row, as E12N-3.</summary>
/// <param name="width">In the map's own units, like the height.</param>
internal partial class Squares(double width, double height) : IAreas
{
    public string? NameAt(MapPoint point) =>
        NameOf((int)Math.Floor(point.X / width), (int)Math.Floor(point.Y / height));

    public string? Find(string written) => Parse(written) is var (column, row) ? NameOf(column, row) : null;

    public Geometry OutlineOf(string name)
    {
        static double Edge(int index, double side) => Math.Round(index * side, 8);

        var (column, row) = Parse(name)!.Value;
        var box = new Envelope(Edge(column, width), Edge(column + 1, width), Edge(row, height), Edge(row + 1, height));
        return GeometryFactory.Default.ToGeometry(box);
    }

    protected virtual string? NameOf(int column, int row) => FormattableString.Invariant($"E{column}N{row}");

    protected virtual (int Column, int Row)? Parse(string name)
    {
        var match = PlainName().Match(name);
        int Number(string group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

        return match.Success ? (Number("column"), Number("row")) : null;
    }

    [GeneratedRegex("^E(?<column>-?[0-9]{1,9})N(?<row>-?[0-9]{1,9})$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainName();
}
