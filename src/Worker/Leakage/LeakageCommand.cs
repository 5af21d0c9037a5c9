using System.CommandLine;

namespace HydrantDispatch.Worker.Leakage;

internal static class LeakageCommand
{
    public static Command Create() =>
        new("leakage", "How leakage follows pressure, and what a lower pressure would save and cost.")
        {
            FitCommand.Create(),
            SavingCommand.Create(),
        };
}
