using System.CommandLine;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Buildings;

internal static class ServiceLineCommand
{
    private const double MostPressureM = 300;

    private static readonly Argument<string> PathArgument = new("FILE")
    {
        Description = "CSV or an Excel workbook, with from,to,diameter_mm,length_m,fittings_m,rise_m,flow_lpm.",
    };

    private static readonly Option<string> PressureOption = new("--pressure")
    {
        Description = "The main's pressure, with its unit, as 20m or 0.2MPa.",
        HelpName = "PRESSURE",
    };

    private static readonly Option<string> ModelOption = new("--model")
    {
        Description = "Take the main's pressure from this model, at --node and at its worst hour.",
        HelpName = "MODEL.inp",
    };

    private static readonly Option<string> NetworkOption = ImportOptions.NameOption(
        "--network",
        "Take it from this stored network, at --node or --at."
    );

    private static readonly Option<string> NodeOption = new("--node")
    {
        Description = "The junction at which the line leaves the main.",
        HelpName = "ID",
    };

    private static readonly Option<string> AtOption = new("--at")
    {
        Description = "Take it from the stored main that is nearest to this place.",
        HelpName = "LAT,LON",
    };

    private static readonly Option<string> MainOption = new("--main")
    {
        Description = "The line's point at the main, where its rows leave that in doubt.",
        HelpName = "POINT",
    };

    private static readonly Option<Dictionary<LineField, string>> ColumnOption =
        ImportOptions.ColumnOption<LineField>();

    private static readonly Option<bool> JsonOption = new("--json") { Description = "Print the sheet as JSON." };

    public static Command Create()
    {
        var command = new Command("service-line", "Works out the head that a building needs at the main.")
        {
            PathArgument,
            PressureOption,
            ModelOption,
            NetworkOption,
            NodeOption,
            AtOption,
            MainOption,
            ColumnOption,
            ReadingOptions.FlowUnitOption,
            TextFile.EncodingOption,
            JsonOption,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(PathArgument);
        var options = new LineOptions
        {
            Encoding = parsed.GetValue(TextFile.EncodingOption),
            FlowUnit = parsed.GetValue(ReadingOptions.FlowUnitOption),
            Main = parsed.GetValue(MainOption),
            Columns = parsed.GetValue(ColumnOption) ?? [],
        };
        var sheet = LineFile.Calculate(path, options);
        Problem.Warn(path, sheet.Doubts.Select(doubt => new Problem(0, doubt)));

        var report = new LineReport(sheet, await MainPressureAsync(parsed, sheet.FlowLpm, cancellation));
        if (parsed.GetValue(JsonOption))
        {
            report.PrintJson();
        }
        else
        {
            report.Print();
        }
    }

    private static async Task<MainPressure?> MainPressureAsync(
        ParseResult parsed,
        double flowLpm,
        CancellationToken cancellation
    )
    {
        var (pressure, model) = (parsed.GetValue(PressureOption), parsed.GetValue(ModelOption));
        var (name, node, at) = (parsed.GetValue(NetworkOption), parsed.GetValue(NodeOption), parsed.GetValue(AtOption));
        switch (pressure, model, name, node, at)
        {
            case (null, null, null, null, null):
                return null;
            case (not null, null, null, null, null):
                return new MainPressure(ParsePressureM(pressure), "as given");
            case (null, not null, null, not null, null):
                return MainPressure.AtJunction(ModelFile.Read(model, null).Model.Network, node, flowLpm, cancellation);
            case (null, null, not null, not null, null) or (null, null, _, null, not null):
                break;
            default:
                throw new UserException(
                    "give the main's pressure in one way: --pressure, --model with --node, --network with --node, or --at"
                );
        }

        await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
        await using var connection = await database.OpenConnectionAsync(cancellation);
        if (at is not null)
        {
            return await MainPressure.NearAsync(connection, name, ParsePlace(at), flowLpm, cancellation);
        }

        var network = await ModelInUse.ReadAsync(connection, name!, cancellation);
        return MainPressure.AtJunction(network, node!, flowLpm, cancellation);
    }

    /// <summary>A bare 2 may be metres, bar or kgf/cm², so the unit is never guessed.</summary>
    private static double ParsePressureM(string text)
    {
        var narrow = Words.Narrow(text).Trim();
        var number = ReadingColumn.NumberIn(narrow);
        var pressureM = Numbers.Parse(number) * Units.Pressure.Find(narrow[number.Length..])?.Factor;
        return pressureM is >= 0 and <= MostPressureM
            ? pressureM.Value
            : throw new UserException(
                $"--pressure: {Words.Quote(text)} is not a pressure of up to {MostPressureM} m with its unit, "
                    + "as 20m or 0.2MPa"
            );
    }

    private static MapPoint ParsePlace(string text) =>
        Array.ConvertAll(text.Split(','), Numbers.ParseDegrees)
            is [>= -90 and <= 90 and var lat, >= -180 and <= 180 and var lon]
            ? new MapPoint(lon, lat)
            : throw new UserException($"--at: {Words.Quote(text)} is not LAT,LON in degrees");
}
