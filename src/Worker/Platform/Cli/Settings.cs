using System.CommandLine;
using System.ComponentModel.DataAnnotations;

namespace HydrantDispatch.Worker.Platform.Cli;

/// <summary>Settings come from a JSON file, and then from the environment, which wins.</summary>
internal static class Settings
{
    public static Option<FileInfo> FileOption { get; } =
        new("--settings")
        {
            Description =
                "A JSON settings file. The default is appsettings.json in the current folder, if there is one.",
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

    /// <summary>
    /// Reads sections, each over the one before, and refuses a name that is unknown or a value that is out of range.
    /// </summary>
    public static T Bind<T>(params IConfigurationSection[] layers)
        where T : class, new()
    {
        var value = new T();
        foreach (var layer in layers)
        {
            try
            {
                layer.Bind(value, options => options.ErrorOnUnknownConfiguration = true);
            }
            catch (InvalidOperationException error)
            {
                var cause = FirstUnknown<T>(layer) is { } unknown
                    ? $"there is no setting {unknown.Path}"
                    : $"the settings under {layer.Path} are wrong: {error.Message}";
                throw new UserException(cause, error);
            }

            Validate(value, layer.Path);
        }

        return value;
    }

    public static string RequireConnectionString(this IConfiguration settings, string name) =>
        settings.GetConnectionString(name) is { Length: > 0 } value
            ? value
            : throw new UserException($"the setting ConnectionStrings__{name} is missing");

    private static IConfigurationSection? FirstUnknown<T>(IConfigurationSection layer)
    {
        var known = typeof(T).GetProperties().Select(property => property.Name);
        return layer
            .GetChildren()
            .FirstOrDefault(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase));
    }

    private static void Validate(object value, string path)
    {
        List<ValidationResult> failures = [];
        if (!Validator.TryValidateObject(value, new ValidationContext(value), failures, validateAllProperties: true))
        {
            throw new UserException($"the settings under {path} are wrong: {string.Join(' ', failures)}");
        }
    }
}
