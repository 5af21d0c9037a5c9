using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace HydrantDispatch.Worker.Platform;

/// <summary>The program's own traces and metrics. Their names are a promise to dashboards and alerts.</summary>
internal static class Telemetry
{
    public const string Name = "HydrantDispatch";

    public static readonly ActivitySource Activities = new(Name);

    public static readonly Meter Meter = new(Name);

    public static readonly Histogram<double> AnswerTime = Meter.CreateHistogram(
        "hydrant_dispatch.answer.duration",
        "s",
        "From receiving a fire to the broker's confirming its plan",
        advice: new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 15],
        }
    );

    public static readonly Counter<long> Plans = Meter.CreateCounter<long>(
        "hydrant_dispatch.plans",
        description: "Plan versions issued, by status"
    );

    public static readonly Counter<long> Solves = Meter.CreateCounter<long>(
        "hydrant_dispatch.solves",
        description: "Scenarios solved"
    );

    public static readonly Counter<long> Rejections = Meter.CreateCounter<long>(
        "hydrant_dispatch.rejections",
        description: "Invalid messages, by exchange"
    );

    public static readonly Counter<long> Failures = Meter.CreateCounter<long>(
        "hydrant_dispatch.failures",
        description: "Times that a valid message could not be handled in a whole round of retries, by exchange"
    );

    public static readonly Counter<long> Unclaimed = Meter.CreateCounter<long>(
        "hydrant_dispatch.unclaimed",
        description: "Messages published while no queue was bound to receive them"
    );
}
