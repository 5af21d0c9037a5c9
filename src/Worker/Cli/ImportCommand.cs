using System.CommandLine;

namespace HydrantDispatch.Worker.Cli;

internal static class ImportCommand
{
    public static Command Create() => new("import", "Stores a network, a hydrant list or districts.");
}
