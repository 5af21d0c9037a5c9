using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Solver;

/// <summary>Damages the model of each element at random, as editors, exports and broken transfers do.</summary>
public class InpFuzzTests
{
    private static readonly string[] Junk = (
        "|0|-1|1e308|1e14|1e-14|1e-320|NaN|1,5|\"|\"\"|[|]|;|*|A|R|T|OPEN|ACTIVE|CV|PSV|PM|9999999:99|\0|\n|\u3000|\uD800|"
        + "\n[DEMA]\n|\n[PIPE]\n|\n[OPTIONS]\n|\n[END]\n|\nMULTIPLY|\nFLOW_UNITS|\nDEMAND_MODEL POWER\n|\nRULE"
    ).Split('|');

    [Fact]
    public void A_damaged_model_is_solved_or_refused_with_its_line_and_cause()
    {
        var random = new Random(1);
        var models = Directory.GetFiles(Paths.InRepository("tests/Solver/Models"), "*.inp").Order();
        var damaged = models.Select(File.ReadAllText).SelectMany(text => Enumerable.Repeat(text, 80));

        var solved = damaged.Select(text => IsSolved(Damage(text, random))).ToList();

        Assert.InRange(solved.Count(isSolved => isSolved), 500, solved.Count - 500);
    }

    private static bool IsSolved(string text)
    {
        try
        {
            var state = new HydraulicModel(InpReader.Read(text).Network).StateAt(2 * Timing.HourS);
            var pressuresM = state.Model.Network.Nodes.Select((_, node) => state.PressureM(node) ?? 0);
            Assert.True(!state.Converged || pressuresM.All(double.IsFinite), text);
            return true;
        }
        catch (InpException refusal)
        {
            var lines = text.Split('\n');
            Assert.NotEmpty(refusal.Errors);
            Assert.All(refusal.Errors, error =>
            {
                Assert.Matches("^[^\n]{10,}$", error.Cause);
                Assert.True(error.Line == 0 || lines[error.Line - 1].Contains(error.Text.Split(' ', '…')[0]), text);
            });
            return false;
        }
    }

    private static string Damage(string text, Random random)
    {
        var lines = text.Split('\n').ToList();
        var at = random.Next(lines.Count);
        var words = lines[at].Split(' ', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("").ToArray();
        switch (random.Next(8))
        {
            case 0:
                return text[..random.Next(text.Length)];
            case 1:
                lines.RemoveAt(at);
                break;
            case 2:
                lines.Insert(random.Next(lines.Count), lines[at]);
                break;
            case 3:
                lines[at] = string.Join(random.GetItems([",", ";", "\u00A0", ""], 1)[0], words);
                break;
            default:
                words[random.Next(words.Length)] = Junk[random.Next(Junk.Length)];
                lines[at] = string.Join(' ', words);
                break;
        }

        return string.Join('\n', lines);
    }
}
