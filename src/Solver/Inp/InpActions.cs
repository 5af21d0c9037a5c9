using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>OPEN, CLOSED or a setting, as [STATUS], [CONTROLS] and [RULES] give it to a link.</summary>
internal static class InpActions
{
    public static Operation Read(InpLine line, int word, Link link, InpUnits units)
    {
        if (link is Pipe { HasCheckValve: true })
        {
            throw new LineException($"the pipe '{link.Id}' has a check valve, which cannot be operated");
        }

        if (line.Has(word, "OPEN"))
        {
            return link is Pump ? Operation.Speed(1) : Operation.Open;
        }

        if (line.Has(word, "CLOSED"))
        {
            return link is Pump ? Operation.Speed(0) : Operation.Closed;
        }

        if (line.Has(word, "ACTIVE"))
        {
            return link.Initial;
        }

        var setting = line.NotNegative(word, "status or setting");
        return link switch
        {
            Pump => Operation.Speed(setting),
            Pipe => setting > 0 ? Operation.Open : Operation.Closed,
            Valve { Kind: ValveKind.GeneralPurpose } => throw new LineException(
                "a general-purpose valve takes no setting"
            ),
            _ => Operation.Regulating(setting * units.SettingOf(link)),
        };
    }
}
