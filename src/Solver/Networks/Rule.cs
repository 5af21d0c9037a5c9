namespace HydrantDispatch.Solver.Networks;

/// <summary>A rule-based control. It holds when every clause has a true condition: OR binds tighter than AND.</summary>
internal sealed record Rule(
    ImmutableArray<ImmutableArray<Condition>> Clauses,
    ImmutableArray<LinkAction> Then,
    ImmutableArray<LinkAction> Else,
    double Priority
);

/// <param name="Element">The node or link that is measured; unused for the system and the time.</param>
/// <param name="Value">In SI units; a <see cref="Mode"/> for a status.</param>
/// <param name="Tolerance">How near counts as equal: a thousandth of the unit in which the rule was written.</param>
internal sealed record Condition(Quantity Quantity, int Element, Relation Relation, double Value, double Tolerance);

internal enum Quantity
{
    Time,
    ClockTime,
    SystemDemand,
    Demand,
    Head,
    Pressure,
    FillTime,
    DrainTime,
    Flow,
    Status,
    Setting,
}

internal enum Relation
{
    Equal,
    NotEqual,
    Below,
    AtMost,
    Above,
    AtLeast,
}
