using System.CommandLine;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog;

/// <summary>What the import commands have in common.</summary>
internal static class ImportOptions
{
    private const int LongestName = 100;

    public static Option<bool> ForceOption { get; } =
        new("--force")
        {
            Description = "Go ahead although the import removes much of what is stored, or does not seem to fit it.",
        };

    /// <summary>An option that names a network or a list.</summary>
    public static Option<string> NameOption(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "NAME",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value.Trim();
                if (text.Length is 0 or > LongestName || text.Any(char.IsControl))
                {
                    result.AddError($"{name}: a name is one line of 1 to {LongestName} characters");
                }

                return text;
            },
        };

    public static Option<Dictionary<TField, string>> ColumnOption<TField>()
        where TField : struct, Enum
    {
        var fields = string.Join(", ", Enum.GetNames<TField>()).ToLowerInvariant();
        return new("--column")
        {
            Description = $"Names a column that is not recognised. May be repeated. Fields: {fields}.",
            HelpName = "FIELD=NAME",
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
            {
                var columns = new Dictionary<TField, string>();
                foreach (var pair in result.Tokens.Select(token => token.Value))
                {
                    if (
                        pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var name]
                        || !key.All(char.IsLetter)
                        || !Enum.TryParse<TField>(key, ignoreCase: true, out var field)
                        || !columns.TryAdd(field, name)
                    )
                    {
                        result.AddError($"--column: '{pair}' is not FIELD=NAME, once each for any of {fields}");
                    }
                }

                return columns;
            },
        };
    }

    public static Option<T[]> Repeated<T>(string name, string form, string description, Func<string, T?> parse)
        where T : class =>
        new(name)
        {
            Description = $"{description} May be repeated.",
            HelpName = form,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
            {
                foreach (var token in result.Tokens.Where(token => parse(token.Value) is null))
                {
                    result.AddError($"{name}: {Words.Quote(token.Value)} is not {form}. {description}");
                }

                return [.. result.Tokens.Select(token => parse(token.Value)).OfType<T>()];
            },
        };

    /// <summary>Whether an import loses so much that the file is more likely the wrong one, or cut short.</summary>
    public static bool IsLargeLoss(int lost, int stored) =>
        (lost >= 10 && lost * 10 > stored) || (lost >= 2 && lost * 2 > stored);
}
