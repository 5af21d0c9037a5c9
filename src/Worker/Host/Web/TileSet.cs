namespace HydrantDispatch.Worker.Host.Web;

/// <summary>Layers that change together: each a query for a <c>shape</c> and its properties, for web/src/map.</summary>
/// <param name="EditionSql">Gives a text that changes whenever the layers do.</param>
/// <param name="Detail">The layers at <see cref="DetailZoom"/>.</param>
/// <param name="Overview">The layers farther out, where they are generalised.</param>
internal sealed record TileSet(string EditionSql, string[] Detail, string[]? Overview = null)
{
    /// <summary>The deepest zoom, which a map magnifies. It places things to 0.3 m or better.</summary>
    public const int DetailZoom = 14;

    private const string Extent = "8192";
    public const string Box = "ST_MakeEnvelope(@west, @south, @east, @north, 4326)";
    private const string Imports = "SELECT edition::text FROM catalog";
    private const string Statuses =
        "SELECT concat_ws(' ', edition, (SELECT count(*) || ' ' || max(id) FROM status_change)) FROM catalog";
    private const string Nights = """
        SELECT concat_ws(' ', edition, (SELECT md5(string_agg(id::text, ' ' ORDER BY id)) FROM latest_result))
        FROM catalog
        """;
    private const string Latest = "result_id = ANY (ARRAY(SELECT id FROM latest_result))";

    /// <summary>A valve or a pump is often drawn with no length, and then gets a stroke of about ten metres.</summary>
    private const string LongEnoughToSee = """
        CASE WHEN ST_Length(path) > 2e-5 THEN path ELSE
          ST_MakeLine(ST_Translate(ST_StartPoint(path), -5e-5, 0), ST_Translate(ST_StartPoint(path), 5e-5, 0)) END
        """;

    private static readonly string Districts = Layer(
        "districts",
        $"SELECT {Shape("ST_Boundary(area)")} FROM district WHERE area && {Box}"
    );

    private static readonly string DistrictNames = Layer(
        "names",
        $"SELECT {Shape("ST_PointOnSurface(area)")}, name FROM district WHERE area && {Box}"
    );

    private static readonly string Mains = Layer(
        "mains",
        $"SELECT {Shape("path")}, network, id, diameter_mm::int AS diameter FROM pipe WHERE path && {Box}"
    );

    // One feature for each diameter, joined end to end and smoothed to a quarter of a pixel. From far out only whole
    // sizes, as many as make 8,000 pipes; but never fewer than the widest 4,000.
    private static readonly string TrunkMains = Layer(
        "mains",
        $"""
        SELECT {Shape("ST_Simplify(ST_LineMerge(ST_Collect(path)), 0.1 / 2 ^ @z, true)")}, diameter_mm::int AS diameter
        FROM pipe, (SELECT ARRAY(SELECT diameter_mm FROM pipe ORDER BY 1 DESC LIMIT 8001) AS widest OFFSET 0) sizes
        WHERE path && {Box} AND (@z > 12 OR diameter_mm > coalesce(widest[8001], 0) OR diameter_mm >= widest[4000])
        GROUP BY diameter_mm::int
        """
    );

    // A model draws a valve or a pump as a line between two junctions, and most ordinary valves not at all.
    private static readonly string Devices = Layer(
        "devices",
        $"SELECT {Shape("path")}, network, id, diameter_mm::int AS diameter FROM device WHERE path && {Box}"
    );

    // A pipe that the model has shut stands for a valve that is kept shut, as between two zones.
    private static readonly string Valves = Layer(
        "valves",
        $"""
        SELECT {Shape("ST_LineInterpolatePoint(path, 0.5)")}, network, id,
          CASE WHEN kind = 'pump' THEN 'pump' WHEN coalesce(open, NOT starts_shut) THEN 'valve' ELSE 'shut' END AS kind
        FROM link LEFT JOIN (SELECT network, pipe_id AS id, open FROM pipe_status) status USING (network, id)
        WHERE (kind <> 'pipe' OR starts_shut) AND path && {Box}
        """
    );

    private static readonly string Sources = Layer(
        "sources",
        $"SELECT {Shape("location::geometry")}, id, kind FROM source WHERE location && {Box}::geography"
    );

    private static readonly string SourcesOut = Layer(
        "sources",
        $"""
        SELECT {Shape("location::geometry")}, id FROM source_state
        WHERE NOT in_service AND location::geometry && {Box}
        """
    );

    private static readonly string ClosedMains = Layer(
        "mains",
        $"""
        SELECT {Shape(LongEnoughToSee)}, network, id FROM pipe_status JOIN link USING (network)
        WHERE NOT open AND id = pipe_id AND path && {Box}
        """
    );

    private static readonly string Ratings = Layer(
        "ratings",
        $"""
        SELECT {Shape("location")}, hydrant_id AS id, nfpa_class AS class, article3_verdict AS verdict
        FROM rating WHERE {Latest} AND location && {Box}
        """
    );

    // Where hydrants would overlap, one point stands for them, with their worst class and their worst verdict.
    private static readonly string WorstRatings = Layer(
        "ratings",
        $$"""
        SELECT {{Shape("(array_agg(location ORDER BY available_flow_lpm, hydrant_id))[1]")}},
          ('{C,B,A,AA}'::text[])[min(array_position('{C,B,A,AA}', nfpa_class))] AS class,
          ('{fail,analysis-only,pass}'::text[])
            [min(array_position('{fail,analysis-only,pass}', article3_verdict))] AS verdict
        FROM rating WHERE {{Latest}} AND location && {{Box}}
        GROUP BY ST_SnapToGrid(location, CASE WHEN @z > 12 THEN 0 ELSE 7 / 2 ^ @z END)
        """
    );

    private static readonly string Pairs = Layer(
        "pairs",
        $"""
        SELECT {Shape("line")} FROM (
          SELECT DISTINCT least(hydrant_id, partner_id) AS one, greatest(hydrant_id, partner_id) AS other
          FROM failing_pair WHERE {Latest}
        ) pair JOIN source a ON a.id = one JOIN source b ON b.id = other,
          ST_MakeLine(a.location::geometry, b.location::geometry) line
        WHERE line && {Box}
        """
    );

    private static readonly string Cells = Layer(
        "cells",
        $"""
        SELECT {Shape("area")},
          CASE WHEN uncovered THEN 'uncovered'
            WHEN cardinality(source_ids) < wanted THEN 'short' ELSE 'nearest-fail' END AS kind
        FROM preplan
        WHERE {Latest} AND area && {Box} AND (uncovered OR nearest_fail OR cardinality(source_ids) < wanted)
        """
    );

    // Joined end to end, because the dashes that tell the kinds apart would start anew on every short pipe.
    private static readonly string Findings = Layer(
        "findings",
        $"""
        SELECT {Shape("ST_LineMerge(ST_Collect(path))")}, kind FROM main_finding JOIN pipe USING (network)
        WHERE {Latest} AND id = pipe_id AND path && {Box} GROUP BY kind
        """
    );

    // In tenths, joined end to end like the findings. From far out only the mains of 150 mm and more are drawn.
    private static readonly string Trust = Layer(
        "trust",
        $"""
        SELECT {Shape("ST_LineMerge(ST_Collect(path))")}, floor(trust * 10)::float8 / 10 AS trust FROM pipe
        WHERE trust IS NOT NULL AND path && {Box} AND (@z > 10 OR diameter_mm >= 150) GROUP BY floor(trust * 10)
        """
    );

    public static IReadOnlyDictionary<string, TileSet> ByName { get; } =
        new Dictionary<string, TileSet>
        {
            ["base"] = new(
                Imports,
                [Districts, DistrictNames, Mains, Devices, Sources],
                [Districts, DistrictNames, TrunkMains]
            ),
            ["outages"] = new(Statuses, [ClosedMains, SourcesOut, Valves], [ClosedMains, SourcesOut]),
            ["ratings"] = new(Nights, [Ratings], [WorstRatings]),
            ["pairs"] = new(Nights, [Pairs]),
            ["cells"] = new(Nights, [Cells]),
            ["findings"] = new(Nights, [Findings]),
            ["trust"] = new(Imports, [Trust]),
            ["streets"] = StreetTiles.Create(),
        };

    /// <summary>A tile is its layers' bytes, one after another.</summary>
    public string SqlAt(int zoom) => $"SELECT {string.Join(" || ", zoom < DetailZoom ? Overview ?? Detail : Detail)}";

    public static string Layer(string name, string rows) =>
        $"(SELECT ST_AsMVT(feature, '{name}', {Extent}, 'shape') FROM ({rows}) feature)";

    public static string Shape(string geometry) =>
        $"ST_AsMVTGeom(ST_Transform({geometry}, 3857), ST_TileEnvelope(@z, @x, @y), {Extent}, 256) AS shape";
}
