using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import.Vocabulary;

/// <summary>The statements of one cell: "In service (cap missing)" makes two.</summary>
internal static partial class Clauses
{
    /// <summary>A longer cell is prose, which is not to be understood by a list of words.</summary>
    public const int LongestCell = 300;

    /// <summary>Each in folded words.</summary>
    public static IEnumerable<string> Of(string cell) =>
        Punctuation().Split(Words.Narrow(cell)).Select(Fold).Where(clause => clause.Length > 0);

    /// <summary>As <see cref="Words.Fold"/>, with "DryHydrant" as two words.</summary>
    public static string Fold(string text) => Words.Fold(InnerCapital().Replace(text, " "));

    [GeneratedRegex(@"[()\[\]【】「」,;:/>|、。・–—※\n]|\s-|-\s|[.!]\s")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex InnerCapital();
}
