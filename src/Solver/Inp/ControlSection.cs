using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [CONTROLS] section.</summary>
internal static class ControlSection
{
    public static ImmutableArray<Control> Read(InpFile file, InpUnits units, Register<Node> nodes, Register<Link> links)
    {
        var controls = ImmutableArray.CreateBuilder<Control>();
        file.Read("CONTROLS", line =>
        {
            if (line.Has(line.Count - 1, "DISABLED"))
            {
                return;
            }

            var link = links.Find(line, 1);
            var action = new LinkAction(link, InpActions.Read(line, 2, links[link], units));
            if (line.Has(4, "TIME") || line.Has(4, "CLOCKTIME"))
            {
                var time = (long)line.Seconds(5);
                var daily = line.Has(4, "CLOCKTIME");
                controls.Add(new Control.AtTime(action, daily ? time % Timing.DayS : time, daily));
                return;
            }

            var node = nodes.Find(line, 5);
            var above = line.Choice(6, "comparison", ("ABOVE", true), ("BELOW", false));
            var unit = nodes[node] is Junction ? units.Pressure : units.Length;
            var height = line.Number(7, "level") * unit;
            controls.Add(new Control.AtHead(action, node, above, nodes[node].ElevationM + height));
        });
        return controls.ToImmutable();
    }
}
