using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Rating;

/// <summary>What sets a network's controls and rules off.</summary>
internal static class Triggers
{
    /// <summary>False only where it is certain that no draw sets one off, holds one back or changes its time.</summary>
    public static bool DependOnDraw(Network network, TankRanges tanks)
    {
        var headControls = network.Controls.OfType<Control.AtHead>();
        var conditions = network.Rules.SelectMany(rule => rule.Clauses).SelectMany(clause => clause);
        return headControls.Any(control => DependsOnDraw(control, network, tanks))
            || conditions.Any(condition => DependsOnDraw(condition, network, tanks));
    }

    private static bool DependsOnDraw(Control.AtHead control, Network network, TankRanges tanks)
    {
        if (network.Nodes[control.Node] is not Tank)
        {
            return network.Nodes[control.Node] is Junction;
        }

        var mayBeBelow = tanks.MayBeBelow(control.Node, control.HeadM);
        var mayBeAbove = tanks.MayBeAbove(control.Node, control.HeadM);
        if (mayBeBelow && mayBeAbove)
        {
            return true;
        }

        // One that is always due undoes other orders at the next step, and a draw can move that step.
        var alwaysDue = control.Above ? mayBeAbove : mayBeBelow;
        return alwaysDue && HasTimerOrRule(control.Action.Link, network);
    }

    private static bool DependsOnDraw(Condition condition, Network network, TankRanges tanks)
    {
        // The system's demand is that of its consumers, and leaves out a hydrant's.
        if (condition.Quantity is Quantity.Time or Quantity.ClockTime or Quantity.SystemDemand)
        {
            return false;
        }

        var watchesHead = condition.Quantity is Quantity.Head or Quantity.Pressure;
        if (!watchesHead || network.Nodes[condition.Element] is not Tank tank)
        {
            return true;
        }

        var headM = condition.Quantity == Quantity.Head ? condition.Value : tank.ElevationM + condition.Value;
        return tanks.MayBeBelow(condition.Element, headM + condition.Tolerance)
            && tanks.MayBeAbove(condition.Element, headM - condition.Tolerance);
    }

    private static bool HasTimerOrRule(int link, Network network)
    {
        var byTimers = network.Controls.OfType<Control.AtTime>().Select(control => control.Action);
        var byRules = network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else));
        return byTimers.Concat(byRules).Any(action => action.Link == link);
    }
}
