namespace HydrantDispatch.Solver.Selection;

/// <summary>Decides who must move when hydrants that were chosen safely no longer all hold.</summary>
public static class Triage
{
    /// <summary>
    /// The fewest of <paramref name="flowing"/> that must stop for the rest to be safe, each with the reason. One that
    /// has its pressure never stops for another's sake, and of those that fail, the earlier keep their place first.
    /// </summary>
    public static Dictionary<FireDraw, Refusal> GiveUp(
        Mains mains,
        FireDraw[] flowing,
        int searchBudget,
        CancellationToken deadline
    )
    {
        var forecast = new PressureForecast(mains, flowing);

        // Those that are cut off draw nothing, and must not drag the others down with them.
        var dry = Array.FindAll(flowing, forecast.IsDry);
        if (dry.Length > 0)
        {
            var rest = GiveUp(mains, [.. flowing.Except(dry)], searchBudget, deadline);
            return dry.ToDictionary(draw => draw, forecast.RefusalFor).Concat(rest).ToDictionary();
        }

        var holding = Array.FindAll(flowing, forecast.Holds);
        FireDraw[] failing = [.. flowing.Except(holding)];
        var choice = Selector.Choose(new JointCheck(holding), [], failing, failing.Length, searchBudget, deadline);
        return failing
            .Except(choice.Chosen)
            .ToDictionary(draw => draw, draw => choice.Refused.GetValueOrDefault(draw.Id) ?? forecast.RefusalFor(draw));
    }
}
