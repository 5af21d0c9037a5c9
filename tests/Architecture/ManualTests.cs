using System.Text.RegularExpressions;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Architecture;

public sealed partial class ManualTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        string[] pages = [Paths.InRepository("README.md"), .. Directory.GetFiles(Paths.InRepository("docs"), "*.md")];
        var links = pages
            .SelectMany(page => Link().Matches(File.ReadAllText(page)), (page, link) => (page, link))
            .ToList();

        var broken = links.Where(one => !Leads(one.page, one.link)).Select(one => $"{one.page}: {one.link}");

        Assert.InRange(links.Count, 100, int.MaxValue);
        Assert.Empty(broken);
    }

    [Fact]
    public void The_japanese_page_has_the_same_commands_as_the_english()
    {
        static string[] Blocks(string page) =>
            [.. CodeBlock().Matches(File.ReadAllText(Paths.InRepository(page))).Select(block => block.Value)];

        Assert.NotEmpty(Blocks("docs/getting-started.md"));
        Assert.Equal(Blocks("docs/getting-started.md"), Blocks("docs/getting-started.ja.md"));
    }

    private static bool Leads(string page, Match link)
    {
        var (file, anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
        var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        if (anchor.Length == 0 || !File.Exists(target))
        {
            return Path.Exists(target);
        }

        var anchors = File.ReadLines(target).Where(line => line.StartsWith('#')).Select(AnchorOf);
        return anchors.Contains(anchor);
    }

    private static string AnchorOf(string heading)
    {
        var words = Punctuation().Replace(heading.TrimStart('#', ' '), "");
        return words.Replace(' ', '-').ToLowerInvariant();
    }

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"[^\w \-]")]
    private static partial Regex Punctuation();
}
