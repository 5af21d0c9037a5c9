using System.CommandLine;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Imports;

/// <summary>The flags that say how a list is to be read, which it remembers for its next file.</summary>
/// <param name="Arguments">Each as --flag=value.</param>
internal sealed record ListFlags(IReadOnlyList<string> Arguments)
{
    private static readonly Option<string> NetworkOption = ImportOptions.NameOption(
        "--network",
        "Tap only this network. By default a hydrant taps the nearest pipe of any."
    );

    private static readonly Option<Crs> CrsOption = Crs.Option(
        "The coordinate system of the positions, where they are not WGS 84 degrees and the file does not say."
    );

    private static readonly Option<Dictionary<Field, string>> ColumnOption = ImportOptions.ColumnOption<Field>();

    private static readonly Option<string> KindOption = new Option<string>("--kind")
    {
        Description = "The kind of the rows that give none. The default is hydrant.",
    }.AcceptOnlyFromAmong("hydrant", "cistern", "well", "open-water");

    public static readonly Option<RowFilter[]> WhereOption = ImportOptions.Repeated(
        "--where",
        "COLUMN=VALUE",
        "Only the rows with this value, or with COLUMN!=VALUE all others. 'layer' stands for the sheet or layer.",
        RowFilter.Parse
    );

    private static readonly Option<ValueMap[]> MapOption = ImportOptions.Repeated(
        "--map",
        "[COLUMN:]VALUE=MEANING",
        $"What a value means: {ValueMap.Meanings}.",
        ValueMap.Parse
    );

    private static readonly Dictionary<Quantity, Option<Quantity.Unit>> UnitOptions = Quantity.All.ToDictionary(
        quantity => quantity,
        quantity => quantity.CreateOption()
    );

    public static ListFlags None { get; } = new([]);

    public static Option[] Options { get; } =
    [
        NetworkOption,
        CrsOption,
        ColumnOption,
        KindOption,
        WhereOption,
        MapOption,
        .. UnitOptions.Values,
        TextFile.EncodingOption,
    ];

    public string? Network => Parse().GetValue(NetworkOption);

    public static ListFlags Of(ParseResult command) =>
        new([
            .. Options.SelectMany(
                option => command.GetResult(option)?.Tokens ?? [],
                (option, token) => $"{option.Name}={token.Value}"
            ),
        ]);

    public ListOptions ToOptions()
    {
        var parsed = Parse();
        var crs = parsed.GetValue(CrsOption);
        return new ListOptions
        {
            Encoding = parsed.GetValue(TextFile.EncodingOption),
            Crs = crs,
            Projected = crs is { IsWgs84: false },
            Kind = Kinds.Parse(parsed.GetValue(KindOption) ?? ""),
            Columns = parsed.GetValue(ColumnOption) ?? [],
            Where = parsed.GetValue(WhereOption) ?? [],
            Map = parsed.GetValue(MapOption) ?? [],
            Units = UnitOptions
                .Where(unit => parsed.GetValue(unit.Value) is not null)
                .ToDictionary(unit => unit.Key, unit => parsed.GetRequiredValue(unit.Value)),
        };
    }

    /// <summary>Those of these flags that the given ones do not replace.</summary>
    public ListFlags Besides(ListFlags given)
    {
        var replaced = given.Arguments.Select(SubjectOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return new ListFlags([.. Arguments.Where(argument => !replaced.Contains(SubjectOf(argument)))]);
    }

    public ListFlags WithoutEncoding() => Besides(new ListFlags([$"{TextFile.EncodingOption.Name}="]));

    /// <summary>As they would be typed.</summary>
    public override string ToString()
    {
        static string Typed(string value) => value.Any(c => c is ' ' or '!' or '#' or '(') ? $"'{value}'" : value;

        var pairs = Arguments.Select(argument => argument.Split('=', 2));
        return string.Join(' ', pairs.Select(pair => $"{pair[0]} {Typed(pair[1])}"));
    }

    /// <summary>A column's name and a value's meaning are each replaced alone, and all else flag by flag.</summary>
    private static string SubjectOf(string argument)
    {
        var parts = argument.Split('=', StringSplitOptions.TrimEntries);
        if (parts[0] == MapOption.Name)
        {
            var entry = ValueMap.Parse(argument[(parts[0].Length + 1)..]);
            return $"{parts[0]} {entry?.Subject} {entry?.Kind is null}";
        }

        return parts[0] == ColumnOption.Name ? $"{parts[0]} {parts[1]}" : parts[0];
    }

    private ParseResult Parse()
    {
        var command = new Command("flags");
        Array.ForEach(Options, command.Options.Add);
        var parsed = command.Parse(Arguments);
        return parsed.Errors is [var error, ..] ? throw new UserException(error.Message) : parsed;
    }
}
