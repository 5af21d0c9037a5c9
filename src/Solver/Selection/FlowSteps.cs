namespace HydrantDispatch.Solver.Selection;

/// <summary>The flows that a pump operator may be asked to set: the least, and whole steps above it.</summary>
internal readonly record struct FlowSteps(double LeastLpm, double StepLpm)
{
    /// <summary>A draw at the least flow, or as it is where that is lower still.</summary>
    public FireDraw Least(FireDraw draw) => draw with { FlowLpm = Math.Min(draw.FlowLpm, LeastLpm) };

    /// <inheritdoc cref="HighestEach"/>
    public double? Highest(ISafetyCheck check, FireDraw draw) => HighestEach(check, [draw])[0];

    /// <summary>
    /// The highest flow, up to its own, at which a draw passes by itself; null where the least does not. It is found
    /// by bisection, and is always one that was solved.
    /// </summary>
    public double?[] HighestEach(ISafetyCheck check, IReadOnlyList<FireDraw> draws)
    {
        List<Bisection> searches = [];
        foreach (var draw in draws)
        {
            searches.Add(new Bisection(draw, UpTo(draw.FlowLpm)));
        }

        for (var open = searches; open.Count > 0; open = open.FindAll(search => !search.IsDone))
        {
            var trials = check.TryEach([], open.ConvertAll(search => search.NextTrial));
            foreach (var (search, trial) in open.Zip(trials))
            {
                search.Narrow(passed: trial.Refusal is null);
            }
        }

        return [.. searches.Select(search => search.HighestPassedLpm)];
    }

    /// <summary>Rising, and ending with this very flow.</summary>
    public List<double> UpTo(double mostLpm)
    {
        List<double> flows = [];
        for (var flowLpm = LeastLpm; flowLpm < mostLpm; flowLpm = (Math.Floor(flowLpm / StepLpm) + 1) * StepLpm)
        {
            flows.Add(flowLpm);
        }

        return [.. flows, mostLpm];
    }

    private sealed class Bisection(FireDraw draw, List<double> flows)
    {
        private int _passed = -1;
        private int _failed = flows.Count;

        public bool IsDone => _failed - _passed == 1;

        public FireDraw NextTrial => draw with { FlowLpm = flows[Next] };

        public double? HighestPassedLpm => _passed < 0 ? null : flows[_passed];

        /// <summary>The least comes first, since where water is short that settles most.</summary>
        private int Next => _passed < 0 ? 0 : (_passed + _failed) / 2;

        public void Narrow(bool passed)
        {
            if (passed)
            {
                _passed = Next;
            }
            else
            {
                _failed = Next;
            }
        }
    }
}
