using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>A pipe, a valve or a pump as a map has it.</summary>
/// <param name="DiameterMm">Null for a pump.</param>
/// <param name="Path">From its start node to its end node; null where an end has no coordinates.</param>
internal sealed record DrawnLink(string Network, string Id, LinkKind Kind, double? DiameterMm, MapPoint[]? Path)
{
    /// <summary>For a pipe that is part of a <see cref="Branch"/>, the diameter of its main.</summary>
    public double? MainMm { get; init; }

    public bool StartsShut { get; init; }

    public static List<DrawnLink> AllOf(string name, Network network, Func<Link, MapPoint[]?> pathOf)
    {
        var mainOfLink = new Dictionary<int, double?>();
        foreach (var branch in Branch.AllOf(network))
        {
            foreach (var step in branch.Steps)
            {
                mainOfLink[step.Link] = Millimetres(branch.MainDiameterM);
            }
        }

        DrawnLink Draw(Link link, int index) =>
            new(name, link.Id, LinkKinds.KindOf(link), Millimetres(LinkKinds.DiameterMOf(link)), pathOf(link))
            {
                MainMm = mainOfLink.GetValueOrDefault(index),
                StartsShut = link.StartsShut,
            };

        return [.. network.Links.Select(Draw)];
    }

    /// <summary>Those of the version in use, in degrees.</summary>
    /// <param name="network">Null for all networks.</param>
    public static async Task<List<DrawnLink>> LoadAsync(
        NpgsqlConnection connection,
        string? network,
        CancellationToken cancellation
    )
    {
        var rows = await connection.ListAsync<Row>(
            """
            SELECT network, id, kind, diameter_mm, main_mm, starts_shut, path FROM link
            WHERE coalesce(network = @network, true)
            """,
            new { network },
            cancellation
        );
        return rows.ConvertAll(row => row.ToLink());
    }

    private static double? Millimetres(double? metres) => metres is null ? null : Math.Round(metres.Value * 1000, 3);

    private sealed record Row(
        string Network,
        string Id,
        string Kind,
        double? DiameterMm,
        double? MainMm,
        bool StartsShut,
        Geometry? Path
    )
    {
        public DrawnLink ToLink()
        {
            var path = Path?.Coordinates.Select(point => new MapPoint(point.X, point.Y)).ToArray();
            return new DrawnLink(Network, Id, Enum.Parse<LinkKind>(Kind, ignoreCase: true), DiameterMm, path)
            {
                MainMm = MainMm,
                StartsShut = StartsShut,
            };
        }
    }
}
