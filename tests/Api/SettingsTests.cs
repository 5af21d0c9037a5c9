using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Api;

public sealed partial class SettingsTests
{
    /// <summary>
    /// A section is found where the source reads it, and its type by its name: <c>Nightly</c> is <c>NightlyOptions</c>.
    /// </summary>
    [Fact]
    public void The_manual_has_every_setting_with_its_default_and_range_and_no_other()
    {
        var source = string.Concat(
            Directory
                .EnumerateFiles(Paths.InRepository("src/Worker"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        var rows = File.ReadLines(Paths.InRepository("docs/settings.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .ToDictionary(
                cells => cells[1].Trim('`').Split(":<")[0],
                cells => (Default: cells[2].Trim('`'), Range: cells[3])
            );
        var uses = Use().Matches(source).ToLookup(use => use.Groups["how"].Value, use => use.Groups["name"].Value);

        // The framework reads the first two.
        HashSet<string> settings =
        [
            "ASPNETCORE_URLS",
            "Logging:LogLevel:Default",
            .. uses["settings["],
            .. uses["RequireConnectionString("].Select(name => $"ConnectionStrings:{name}"),
        ];
        Type[] types = [.. typeof(Settings).Assembly.GetTypes(), typeof(Policy)];
        foreach (var section in uses["GetSection("])
        {
            var type = types
                .Where(type => type.Name == section || type.Name == $"{section}Options")
                .MaxBy(type => type.Name.Length);
            settings.UnionWith(type?.GetProperties().Select(property => $"{section}:{property.Name}") ?? [section]);
            foreach (
                var property in type?.GetProperties().Where(property => rows.ContainsKey($"{section}:{property.Name}"))
                    ?? []
            )
            {
                var (name, value) = ($"{section}:{property.Name}", property.GetValue(Activator.CreateInstance(type!)));
                Assert.Equal((name, value is null or IDictionary ? "none" : Text(value)), (name, rows[name].Default));
                if (property.GetCustomAttribute<RangeAttribute>() is { } range)
                {
                    Assert.Equal((name, $"{Text(range.Minimum)} to {Text(range.Maximum)}"), (name, rows[name].Range));
                }
            }
        }

        Assert.Equal(settings.Order(), rows.Keys.Order());
    }

    [Theory]
    [InlineData(
        "Map__BackgroundTileUrl",
        "https://tiles.example; script-src */{z}/{x}/{y}",
        "https://tiles.example/{z}/{x}/{y}.png"
    )]
    [InlineData("Map__BackgroundTileUrl", "https://tiles.example/map.png", "BackgroundTileUrl must be")]
    [InlineData("Retention__IncidentDays", "0", "IncidentDays must be between 1 and")]
    [InlineData("Api__RequestPerSecond", "5", "there is no setting Api:RequestPerSecond")]
    public async Task A_wrong_setting_stops_the_worker_with_its_name(string name, string value, string message)
    {
        await using var service = await Deployment.CreateAsync((name, value));
        var result = await service.Cli.RunAsync("serve");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Stderr, StringComparison.Ordinal);
    }

    private static string Text(object value) =>
        value is IFormattable number
            ? number.ToString("#,0.####", CultureInfo.InvariantCulture)
            : $"{value}".ToLowerInvariant();

    [GeneratedRegex("""(?<how>settings\[|GetSection\(|RequireConnectionString\()"(?<name>[\w:]+)["]""")]
    private static partial Regex Use();
}
