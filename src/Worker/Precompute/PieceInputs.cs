using System.Security.Cryptography;
using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Catalog.Networks;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>
/// Digests of everything that a piece's rows depend on. Where its map and its supply are as in the previous result, so
/// are its rows.
/// </summary>
/// <param name="Catalog">Of what decides the map. While this is the same, the map need not even be read.</param>
/// <param name="Map">Of all that is on the piece's map, the streets, the policy and the program.</param>
/// <param name="Networks">Those that the map has pipes, hydrants or buildings of.</param>
/// <param name="Supply">Of those networks' models, states and margins.</param>
internal sealed record PieceInputs(string Catalog, string Map, string[] Networks, string Supply)
{
    /// <summary>The compiler derives these from the code, so any change in it counts, released or not.</summary>
    private static readonly Guid[] Program = Array.ConvertAll([typeof(Piece), typeof(Policy), typeof(GeoPoint)], type =>
        type.Module.ModuleVersionId
    );

    public static PieceInputs Of(Piece piece, PieceMap map, Policy policy, NetworkView networks)
    {
        var outOfService = map.Sources.Select(source => source.Id).Intersect(piece.SourcesOut);
        var pipes = map.Pipes.Select(pipe => new[] { pipe.Network, pipe.Id });
        var cells = map.Cells.Select(cell => new[] { cell.Row, cell.Column });

        // The pipes come in no set order.
        var ordered = pipes.OrderBy(pipe => string.Join('\n', pipe), StringComparer.Ordinal);
        var mapDigest = Digest(Setting(piece, policy), cells, ordered, map.Sources, outOfService, map.Buildings);
        return new PieceInputs(
            CatalogOf(piece, policy),
            mapDigest,
            map.Networks,
            SupplyOf(piece, map.Networks, networks)
        );
    }

    public static string CatalogOf(Piece piece, Policy policy) =>
        Digest(Setting(piece, policy), piece.Edition, piece.SourcesOut.Order(StringComparer.Ordinal));

    /// <param name="view">It must have a state for each of the networks.</param>
    public static string SupplyOf(Piece piece, string[] networks, NetworkView view)
    {
        var stamps = piece.Networks.ToDictionary(stamp => stamp.Name);
        object Describe(string name) =>
            new
            {
                name,
                stamps[name].Version,
                stamps[name].Generation,
                State = view.States[name]!.Mains.State.Digest,
                MarginDays = view.LoadedOf(name).MarginDaysAt(piece.Peak),
            };

        return Digest(networks.Select(Describe));
    }

    public bool GiveSameRowsAs(PieceInputs other) => Map == other.Map && Supply == other.Supply;

    private static object Setting(Piece piece, Policy policy) =>
        new
        {
            Program,
            policy,
            piece.Population,
            piece.StreetStamp,
        };

    private static string Digest(params object[] parts) =>
        Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts)));
}
