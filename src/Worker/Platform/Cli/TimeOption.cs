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
                var parts = result
                    .Tokens[0]
                    .Value.Split(':')
                    .Select(part => int.TryParse(part, NumberStyles.None, null, out var value) ? value : -1);
                if (
                    parts.Append(0).ToArray()
                    is [>= 0 and <= MostHours and var hours, >= 0 and < 60 and var minutes, ..]
                        and { Length: <= 3 }
                )
                {
                    return (hours * Timing.HourS) + (minutes * 60);
                }

                result.AddError(
                    $"{name}: '{result.Tokens[0].Value}' is not a time as H:MM of at most {MostHours} hours"
                );
                return null;
            },
        };

    public static string Format(long seconds) => $"{seconds / Timing.HourS}:{seconds / 60 % 60:00}";
}
