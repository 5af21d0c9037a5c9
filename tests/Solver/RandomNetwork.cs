using System.Globalization;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>
/// A seeded network with loops, dead ends, pipes in series and in parallel, as the lines of each INP section.
/// </summary>
internal sealed class RandomNetwork
{
    private readonly Random _random;
    private readonly List<(string Section, string Line)> _lines = [];

    /// <param name="equipped">Adds a tank, a pump, check valves and control valves.</param>
    public RandomNetwork(int seed, bool equipped = false, string headloss = "H-W", int mostJunctions = 60)
    {
        _random = new Random(seed);
        Junctions = _random.Next(8, mostJunctions);
        Add("OPTIONS", $"Headloss {headloss}");
        Add("RESERVOIRS", $"R {Between(60, 80)}");
        var roughness = headloss switch
        {
            "H-W" => 110,
            "D-W" => 0.3,
            _ => 0.012,
        };
        var pipes = 0;

        void Pipe(string from, string to, string status = "Open", int leastMm = 100)
        {
            (from, to) = status == "Open" && _random.Next(2) == 0 ? (to, from) : (from, to);
            Add(
                "PIPES",
                $"P{pipes++} {from} {to} {Between(20, 500)} {leastMm + (50 * _random.Next(4))} {roughness * Between(0.8, 1.2)} {_random.Next(3)} {status}"
            );
        }

        Pipe("R", "J0", leastMm: 300);
        for (var junction = 0; junction < Junctions; junction++)
        {
            Add("JUNCTIONS", $"J{junction} {Between(0, 25)} {(_random.Next(4) == 0 ? 0 : Between(0, 1.5))}");
            if (junction > 0)
            {
                Pipe(
                    $"J{_random.Next(Math.Max(0, junction - 6), junction)}",
                    $"J{junction}",
                    leastMm: junction < Junctions / 3 ? 200 : 100
                );
            }
        }

        for (var loop = 0; loop < Junctions / 3; loop++)
        {
            var from = _random.Next(Junctions);
            var to = (from + _random.Next(1, Junctions)) % Junctions;
            var kind = equipped ? _random.Next(12) : -1;
            if (kind is >= 0 and < 4)
            {
                var (type, setting) = new[]
                {
                    ("PRV", Between(25, 60)),
                    ("PSV", Between(25, 60)),
                    ("FCV", Between(1, 10)),
                    ("TCV", Between(1, 50)),
                }[kind];
                Add("JUNCTIONS", $"In{loop} 10 0|Out{loop} 10 0");
                Add("VALVES", $"V{loop} In{loop} Out{loop} 150 {type} {setting} {_random.Next(2)}");
                Pipe($"J{from}", $"In{loop}");
                Pipe($"Out{loop}", $"J{to}");
            }
            else
            {
                Pipe(
                    $"J{from}",
                    $"J{to}",
                    kind switch
                    {
                        4 or 5 => "CV",
                        6 => "Closed",
                        _ => "Open",
                    }
                );
            }
        }

        if (equipped)
        {
            Add("TANKS", $"T {Between(45, 70)} 3 1 6 15 0");
            Pipe("T", $"J{_random.Next(Junctions)}");
            Add("RESERVOIRS", $"Well {Between(0, 5)}");
            Add("PUMPS", $"Pump Well J{_random.Next(Junctions)} HEAD h");
            Add("CURVES", $"h {Between(5, 30)} {Between(40, 70)}");
        }
    }

    public int Junctions { get; }

    public Network Read() => Read(_lines);

    /// <param name="sections">More of the model, with '|' for a line end.</param>
    public Network ReadWith(string sections) => Read([.. _lines, ("TITLE", sections)]);

    public Network ReadShuffled() => Read(_lines.OrderBy(_ => _random.Next()));

    /// <summary>One to three draws.</summary>
    public Draw[] Draws(Network network) =>
        [
            .. Enumerable
                .Range(0, _random.Next(1, 4))
                .Select(_ => new Draw(network.Node($"J{_random.Next(Junctions)}"), Between(200, 1200))),
        ];

    private static Network Read(IEnumerable<(string Section, string Line)> lines) =>
        Models.Read(string.Join('|', lines.Select(line => $"[{line.Section}]|{line.Line}")));

    private double Between(double low, double high) => Math.Round(double.Lerp(low, high, _random.NextDouble()), 3);

    private void Add(string section, FormattableString line) =>
        _lines.Add((section, line.ToString(CultureInfo.InvariantCulture)));
}
