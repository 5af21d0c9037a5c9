using System.Text.Json;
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
    IReadOnlyList<MainFinding> Mains
)
{
    private static readonly JsonSerializerOptions AsColumns = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    /// <summary>Each list goes as one JSON array, whose names are its table's columns.</summary>
    public Task StoreAsync(NpgsqlConnection connection, long resultId, CancellationToken cancellation)
    {
        static double? Rounded(double? metres) => metres is { } known ? Math.Round(known, 2) : null;

        var ratings = Ratings.Select(rated => new
        {
            resultId,
            HydrantId = rated.Source.Id,
            Location = FormattableString.Invariant($"SRID=4326;POINT({rated.Source.Lon} {rated.Source.Lat})"),
            rated.Source.Network,
            rated.InService,
            ModelTimeS = rated.Capacity.FireDraw.Mains!.State.TimeS,
            rated.Capacity.FireDraw.ThresholdM,
            rated.Capacity.FireDraw.FlowLpm,
            StaticPressureM = Rounded(rated.Capacity.StaticPressureM),
            ResidualPressureM = Rounded(rated.Capacity.ResidualPressureM),
            rated.Capacity.AvailableFlowLpm,
            flow_at_20_psi_lpm = rated.Capacity.FlowAt20PsiLpm,
            NfpaClass = Standards.ClassOf(rated.Capacity.FlowAt20PsiLpm).ToString(),
            rated.Article3.MainDiameterMm,
            Article3Verdict = JsonNamingPolicy.KebabCaseLower.ConvertName(rated.Article3.Verdict.ToString()),
            Article3Clause = rated.Article3.Clause,
            rated.Article3.FailsAtMinute,
        });
        var cells = Cells.Select(planned => new
        {
            resultId,
            CellRow = planned.Cell.Row,
            CellColumn = planned.Cell.Column,
            Area = $"SRID=4326;{GeometryFactory.Default.ToGeometry(planned.Cell.Bounds)}",
            planned.SourceIds,
            planned.Wanted,
            planned.NearestFail,
            planned.Uncovered,
            planned.GetsFireFlow,
        });
        return connection.RunAsync(
            """
            INSERT INTO rating SELECT * FROM json_populate_recordset(NULL::rating, @ratings::json);
            INSERT INTO preplan SELECT * FROM json_populate_recordset(NULL::preplan, @cells::json);
            INSERT INTO failing_pair SELECT * FROM json_populate_recordset(NULL::failing_pair, @pairs::json);
            INSERT INTO main_finding SELECT * FROM json_populate_recordset(NULL::main_finding, @mains::json)
            """,
            new
            {
                ratings = JsonSerializer.Serialize(ratings, AsColumns),
                cells = JsonSerializer.Serialize(cells, AsColumns),
                pairs = JsonSerializer.Serialize(
                    Pairs.Select(pair => new
                    {
                        resultId,
                        pair.HydrantId,
                        pair.PartnerId,
                        PressureM = Rounded(pair.PressureM),
                    }),
                    AsColumns
                ),
                mains = JsonSerializer.Serialize(
                    Mains.Select(main => new
                    {
                        resultId,
                        main.Network,
                        main.PipeId,
                        main.Kind,
                        Value = Rounded(main.Value),
                    }),
                    AsColumns
                ),
            },
            cancellation
        );
    }
}
