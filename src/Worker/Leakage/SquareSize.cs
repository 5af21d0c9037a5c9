using System.Globalization;
using System.Text.RegularExpressions;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Leakage;

/// <summary>What --square can say.</summary>
internal static partial class SquareSize
{
    public const string Forms = "metres, as 500 or 2500x1750 (east by north), or jis-1km, jis-500m or jis-250m";

    /// <summary>By the number of halvings.</summary>
    private static readonly string[] JisSizes = ["jis1km", "jis500m", "jis250m"];

    public static Squares Parse(string text, Town town)
    {
        var halvings = Array.IndexOf(JisSizes, Words.Key(text));
        if (halvings >= 0)
        {
            return town.IsInDegrees
                ? new JisSquares(halvings)
                : throw new UserException(
                    "Japan's standard squares need a model in degrees; import it and use --network, or give metres"
                );
        }

        var sides = Sides().Match(Words.Narrow(text)).Groups["side"].Captures;
        double[] sidesM = [.. sides.Select(side => double.Parse(side.Value, CultureInfo.InvariantCulture))];
        if (sidesM.Length == 0)
        {
            throw new UserException($"--square: {Words.Quote(text)} is not a size from 10 m; give {Forms}");
        }

        var unitM = town.UnitM ?? throw new UserException("--square in metres needs MODEL.inp or --network NAME");
        return new Squares(sidesM[0] / unitM.X, sidesM[^1] / unitM.Y);
    }

    [GeneratedRegex("^(?<side>[1-9][0-9]{1,5}) ?m?( ?[x×] ?(?<side>[1-9][0-9]{1,5}) ?m?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Sides();
}
