using System.CommandLine;
using System.Globalization;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Platform.Cli;

internal static class TimeOption
{
    private const int MostHours = 31 * 24;

    /// <summary>An option that takes hours as H or H:MM and gives seconds.</summary>
    public static Option<long?> Create(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "H:MM",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var seconds = ParseSeconds(text);
                if (seconds is null)
                {
                    result.AddError($"{name}: '{text}' is not a time as H:MM of at most {MostHours} hours");
                }

                return seconds;
            },
        };

    public static string Format(long seconds) => $"{seconds / Timing.HourS}:{seconds / 60 % 60:00}";

    private static long? ParseSeconds(string text)
    {
        var parts = text.Split(':', 2);
        var hours = ParseUpTo(MostHours, parts[0]);
        var minutes = parts.Length > 1 ? ParseUpTo(59, parts[1]) : 0;
        return (hours * Timing.HourS) + (minutes * 60);
    }

    private static int? ParseUpTo(int most, string digits) =>
        int.TryParse(digits, NumberStyles.None, null, out var value) && value <= most ? value : null;
}
