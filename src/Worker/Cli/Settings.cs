using System.CommandLine;

namespace HydrantDispatch.Worker.Cli;

/// <summary>Settings come from a JSON file, and then from the environment, which wins.</summary>
internal static class Settings
{
    public static Option<FileInfo> FileOption { get; } = new("--settings")
    {
        Description = "A JSON settings file. The default is appsettings.json in the current folder, if there is one.",
        Recursive = true,
    };

    public static IConfiguration Load(ParseResult command)
    {
        var file = command.GetValue(FileOption);
        try
        {
            return new ConfigurationBuilder()
                .AddJsonFile(file?.FullName ?? Path.GetFullPath("appsettings.json"), optional: file is null)
                .AddEnvironmentVariables()
                .Build();
        }
        catch (InvalidDataException error)
        {
            throw new UserException($"{error.Message} {error.GetBaseException().Message}", error);
        }
    }

    public static string RequireConnectionString(this IConfiguration settings, string name) =>
        settings.GetConnectionString(name) is { Length: > 0 } value
            ? value
            : throw new UserException($"the setting ConnectionStrings__{name} is missing");
}
