using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using Spectre.Console;

namespace HydrantDispatch.Worker.Platform.Cli;

/// <summary>Results go to standard output; notes and progress go to standard error.</summary>
internal static class Output
{
    public static JsonSerializerOptions JsonOptions { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };

    public static void Json<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, JsonOptions);
        output.Write("\n"u8);
    }

    public static void Line(string text = "") => Console.WriteLine(Printable(text));

    public static void Note(string text) => Console.Error.WriteLine(Printable(text));

    /// <summary>
    /// Cells are plain text, never markup. A heading that starts with '>' aligns its column to the right.
    /// </summary>
    public static void Table(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Rounded);
        foreach (var heading in headings)
        {
            var alignment = heading.StartsWith('>') ? Justify.Right : Justify.Left;
            table.AddColumn(new TableColumn(new Text(heading.TrimStart('>'))) { Alignment = alignment });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Out) });
        console.Profile.Width = Console.IsOutputRedirected ? 160 : Math.Max(console.Profile.Width, 80);
        console.Write(table);
    }

    /// <summary>Text from a file or a message must not steer the terminal.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));
}
