using System.CommandLine;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>What the user says of a file of measurements, where the file does not.</summary>
/// <param name="Zone">Of the times that have no offset.</param>
internal sealed record ReadingOptions(TimeZoneInfo Zone)
{
    public static Option<Unit> PressureUnitOption { get; } = Units.Pressure.CreateOption();

    public static Option<Unit> FlowUnitOption { get; } = Units.Flow.CreateOption();

    public static Option<Unit> LeakageUnitOption { get; } = Units.Leakage.CreateOption();

    public static Option<Unit> OutletUnitOption { get; } = Units.Outlet.CreateOption();

    public static Option<double?> CoefficientOption { get; } =
        new("--coefficient")
        {
            Description = "For pitot readings that give none: 0.9 for a rounded outlet, 0.8 square, 0.7 projecting.",
            HelpName = "C",
        };

    public static Option<DateOrder?> DateOrderOption { get; } =
        new Option<DateOrder?>("--date-order")
        {
            Description = "How to read a date such as 01/02/2026, where the others in the file do not settle it.",
        }.AcceptOnlyFromAmong("dmy", "mdy", "ymd");

    public string? Encoding { get; init; }

    public Unit? PressureUnit { get; init; }

    public Unit? FlowUnit { get; init; }

    public Unit? LeakageUnit { get; init; }

    public Unit? OutletUnit { get; init; }

    public double? Coefficient { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Whether a time may be the model's own, as 26:00.</summary>
    public bool AllowsElapsed { get; init; }

    public static ReadingOptions Of(ParseResult command, IConfiguration settings) =>
        new(new Policies(settings).TimeZone)
        {
            Encoding = command.GetValue(TextFile.EncodingOption),
            PressureUnit = command.GetValue(PressureUnitOption),
            FlowUnit = command.GetValue(FlowUnitOption),
            LeakageUnit = command.GetValue(LeakageUnitOption),
            OutletUnit = command.GetValue(OutletUnitOption),
            Coefficient = command.GetValue(CoefficientOption),
            DateOrder = command.GetValue(DateOrderOption),
        };
}
