using System.CommandLine;
using System.Globalization;
using System.Text;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Cli;

internal static class CommandRunner
{
    /// <summary>Runs a command, turning what its user can put right into a message and exit code 1.</summary>
    public static async Task<int> RunAsync(RootCommand program, string[] args)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // An id may start with '@', which would otherwise name a file of arguments.
        var command = program.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var invocation = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(15),
        };
        try
        {
            return await command.InvokeAsync(invocation);
        }
        catch (Exception error) when (Explain(error) is { } message)
        {
            await Console.Error.WriteLineAsync($"error: {message}");
            return 1;
        }
    }

    private static string? Explain(Exception error) =>
        error switch
        {
            UserException or IOException or UnauthorizedAccessException => error.Message,
            NpgsqlException => $"PostgreSQL: {error.Message}",
            OperationCanceledException => "stopped before the work was done",
            _ => null,
        };
}
