using System.Text.Json;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

internal sealed record RatedHydrant(MappedSource Source, bool InService, Capacity Capacity, Article3 Article3);

internal sealed record PlannedCell(
    Square Cell,
    string[] SourceIds,
    int Wanted,
    bool NearestFail,
    bool Uncovered,
    bool? GetsFireFlow
);

internal sealed record MainFinding(string Network, string PipeId, string Kind, double Value);

internal sealed record PairRow(string HydrantId, string PartnerId, double? PressureM);

/// <summary>What one piece found.</summary>
internal sealed record PieceResult(
    IReadOnlyList<RatedHydrant> Ratings,
    IReadOnlyList<PairRow> Pairs,
    IReadOnlyList<PlannedCell> Cells,
    IReadOnlyList<MainFinding> Mains,
    IReadOnlyList<InspectedBuilding> Buildings
)
{
    private const string InsertAll = """
        INSERT INTO rating SELECT * FROM json_populate_recordset(NULL::rating, @ratings::json);
        INSERT INTO preplan SELECT * FROM json_populate_recordset(NULL::preplan, @cells::json);
        INSERT INTO failing_pair SELECT * FROM json_populate_recordset(NULL::failing_pair, @pairs::json);
        INSERT INTO main_finding SELECT * FROM json_populate_recordset(NULL::main_finding, @mains::json);
        INSERT INTO building_rating SELECT * FROM json_populate_recordset(NULL::building_rating, @buildings::json)
        """;

    private static readonly JsonSerializerOptions AsColumns = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    /// <summary>Each list goes as one JSON array, whose names are its table's columns.</summary>
    public Task StoreAsync(NpgsqlConnection connection, Piece piece, CancellationToken cancellation)
    {
        var values = new
        {
            ratings = AsJson(Ratings.Select(rated => RowOf(rated, piece))),
            cells = AsJson(Cells.Select(planned => RowOf(planned, piece))),
            pairs = AsJson(Pairs.Select(pair => RowOf(pair, piece))),
            mains = AsJson(Mains.Select(main => RowOf(main, piece))),
            buildings = AsJson(Buildings.Select(inspected => RowOf(inspected, piece))),
        };
        return connection.RunAsync(InsertAll, values, cancellation);
    }

    private static string AsJson(IEnumerable<object> rows) => JsonSerializer.Serialize(rows, AsColumns);

    private static object RowOf(RatedHydrant rated, Piece piece) =>
        new
        {
            piece.ResultId,
            piece.TileRow,
            piece.TileColumn,
            HydrantId = rated.Source.Id,
            Location = FormattableString.Invariant($"SRID=4326;POINT({rated.Source.Lon} {rated.Source.Lat})"),
            rated.Source.Network,
            rated.InService,
            ModelTimeS = rated.Capacity.FireDraw.Mains!.State.TimeS,
            rated.Capacity.FireDraw.ThresholdM,
            rated.Capacity.FireDraw.FlowLpm,
            StaticPressureM = Pressures.Rounded(rated.Capacity.StaticPressureM),
            ResidualPressureM = Pressures.Rounded(rated.Capacity.ResidualPressureM),
            ResidualPressureLowM = Pressures.Rounded(rated.Capacity.ResidualPressureLowM),
            rated.Capacity.AvailableFlowLpm,
            flow_at_20_psi_lpm = rated.Capacity.FlowAt20PsiLpm,
            NfpaClass = Standards.ClassOf(rated.Capacity.FlowAt20PsiLpm).ToString(),
            rated.Article3.MainDiameterMm,
            Article3Verdict = JsonNamingPolicy.KebabCaseLower.ConvertName(rated.Article3.Verdict.ToString()),
            Article3Clause = rated.Article3.Clause,
            rated.Article3.FailsAtMinute,
        };

    private static object RowOf(PlannedCell planned, Piece piece) =>
        new
        {
            piece.ResultId,
            CellRow = planned.Cell.Row,
            CellColumn = planned.Cell.Column,
            Area = $"SRID=4326;{GeometryFactory.Default.ToGeometry(planned.Cell.Bounds)}",
            planned.SourceIds,
            planned.Wanted,
            planned.NearestFail,
            planned.Uncovered,
            planned.GetsFireFlow,
        };

    private static object RowOf(PairRow pair, Piece piece) =>
        new
        {
            piece.ResultId,
            piece.TileRow,
            piece.TileColumn,
            pair.HydrantId,
            pair.PartnerId,
            PressureM = Pressures.Rounded(pair.PressureM),
        };

    private static object RowOf(InspectedBuilding inspected, Piece piece) =>
        new
        {
            piece.ResultId,
            piece.TileRow,
            piece.TileColumn,
            BuildingId = inspected.Building.Id,
            inspected.Building.Name,
            inspected.Building.Kind,
            inspected.Building.Lat,
            inspected.Building.Lon,
            inspected.Building.RequiredHeadM,
            inspected.StaticPressureM,
            inspected.FirePressureM,
            inspected.HydrantIds,
            inspected.Risk,
        };

    /// <summary>A velocity keeps as many decimals as a pressure.</summary>
    private static object RowOf(MainFinding main, Piece piece) =>
        new
        {
            piece.ResultId,
            piece.TileRow,
            piece.TileColumn,
            main.Network,
            main.PipeId,
            main.Kind,
            Value = Pressures.Rounded(main.Value),
        };
}
