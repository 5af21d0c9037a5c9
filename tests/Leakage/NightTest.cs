using HydrantDispatch.Solver.Leakage;

namespace HydrantDispatch.Tests.Leakage;

/// <summary>A made-up step test. Noise is a standard deviation.</summary>
internal sealed record NightTest
{
    public const double MetresPerMegapascal = 1000 / 9.80665;

    /// <summary>What the paper's block leaked at 0.3 MPa.</summary>
    public const double LeakageLpm = 2.57;

    public static Dictionary<string, NightTest> Kinds { get; } =
        new()
        {
            ["plain"] = new(),
            ["nobody awake"] = new() { UseShare = 0 },
            ["mostly in use"] = new() { UseShare = 0.75 },
            ["long uses"] = new() { UseShare = 0.5, UseLength = 15 },
            ["small uses"] = new() { UseShare = 0.4, UseLpm = 1 },
            ["lowest step in use"] = new() { BusyStep = 0 },
            ["middle step in use"] = new() { BusyStep = 2 },
            ["highest step in use"] = new() { BusyStep = 3 },
            ["noisy meter"] = new() { FlowNoise = 0.06 },
            ["meter with a fixed error"] = new() { MeterNoiseLpm = 0.06 },
            ["coarse meter"] = new() { MeterNoiseLpm = 0.04, ResolutionLpm = 0.1 },
            ["meter that drops out"] = new() { DropoutShare = 0.02 },
            ["noisy gauge"] = new() { GaugeNoiseMpa = 0.007 },
            ["restless valve"] = new() { ValveNoiseMpa = 0.01 },
            ["use lowers the pressure"] = new() { SagMpaPerLpm = 0.001 },
            ["sweep"] = new() { Sweeps = true },
            ["sweep with a noisy gauge"] = new() { Sweeps = true, GaugeNoiseMpa = 0.005 },
            ["sweep mostly in use"] = new()
            {
                Sweeps = true,
                UseShare = 0.6,
                UseLength = 8,
            },
            ["rows in no order"] = new() { IsShuffled = true, GaugeNoiseMpa = 0.004 },
            ["a long wait first"] = new()
            {
                StepsMpa = [.. Enumerable.Repeat(0.4, 60), 0.2, 0.25, 0.3, 0.35],
                ReadingsPerStep = 40,
            },
            ["few readings"] = new() { ReadingsPerStep = 20 },
        };

    public double[] StepsMpa { get; init; } = [0.2, 0.25, 0.3, 0.35];

    public int ReadingsPerStep { get; init; } = 120;

    public bool Sweeps { get; init; }

    public bool IsShuffled { get; init; }

    public double UseShare { get; init; } = 0.25;

    /// <summary>The mean flow of a use, of which small ones are the commonest.</summary>
    public double UseLpm { get; init; } = 5;

    /// <summary>In readings.</summary>
    public int UseLength { get; init; } = 1;

    /// <summary>A tap runs through the whole of it.</summary>
    public int? BusyStep { get; init; }

    /// <summary>As a share of the flow.</summary>
    public double FlowNoise { get; init; } = 0.02;

    public double MeterNoiseLpm { get; init; }

    public double ResolutionLpm { get; init; } = 0.001;

    public double DropoutShare { get; init; }

    public double GaugeNoiseMpa { get; init; } = 0.002;

    /// <summary>A real change in pressure, which the leaks follow.</summary>
    public double ValveNoiseMpa { get; init; }

    public double SagMpaPerLpm { get; init; }

    public StepReading[] Readings(double exponent, int seed)
    {
        var random = new Random(seed);
        double Exponential() => -Math.Log(1 - random.NextDouble());
        double Normal() => Math.Sqrt(2 * Exponential()) * double.CosPi(2 * random.NextDouble());

        var readings = new StepReading[StepsMpa.Length * ReadingsPerStep];
        var tapLpm = 0.5 + (3 * random.NextDouble());
        var useLpm = 0.0;
        for (var index = 0; index < readings.Length; index++)
        {
            if (index % UseLength == 0)
            {
                useLpm = random.NextDouble() < UseShare ? UseLpm * Exponential() : 0;
            }

            var step = index / ReadingsPerStep;
            var sweptMpa = double.Lerp(StepsMpa[0], StepsMpa[^1], (double)index / readings.Length);
            var trueMpa = (Sweeps ? sweptMpa : StepsMpa[step]) + (ValveNoiseMpa * Normal()) - (SagMpaPerLpm * useLpm);
            var trueLpm = (LeakageLpm * Math.Pow(trueMpa / 0.3, exponent)) + useLpm + (step == BusyStep ? tapLpm : 0);
            var readLpm = (trueLpm * (1 + (FlowNoise * Normal()))) + (MeterNoiseLpm * Normal());
            readLpm *= random.NextDouble() < DropoutShare ? random.NextDouble() : 1;
            readings[index] = new StepReading(
                (trueMpa + (GaugeNoiseMpa * Normal())) * MetresPerMegapascal,
                ResolutionLpm * Math.Round(readLpm / ResolutionLpm)
            );
        }

        if (IsShuffled)
        {
            random.Shuffle(readings);
        }

        return readings;
    }
}
