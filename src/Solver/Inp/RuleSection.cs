using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [RULES] section, where one rule spans several lines.</summary>
internal sealed class RuleSection(InpFile file, InpUnits units, Register<Node> nodes, Register<Link> links)
{
    private enum Part
    {
        Name,
        If,
        Then,
        Else,
    }

    public ImmutableArray<Rule> Read()
    {
        var blocks = new List<List<InpLine>>();
        file.Read("RULES", line =>
        {
            if (line.Has(0, "RULE"))
            {
                blocks.Add([]);
            }

            (blocks.LastOrDefault() ?? throw new LineException("a rule must start with RULE and its name")).Add(line);
        });
        return [.. blocks.Where(block => !block.Any(line => line.Has(0, "DISABLED"))).Select(ReadRule)];
    }

    private Rule ReadRule(List<InpLine> lines)
    {
        var rule = new Rule([], [], [], 0);
        var part = Part.Name;
        foreach (var next in lines.Skip(1))
        {
            file.Try(next, line =>
            {
                var keyword = line.Choice(
                    0,
                    "keyword",
                    ("IF", "IF"),
                    ("AND", "AND"),
                    ("OR", "OR"),
                    ("THEN", "THEN"),
                    ("ELSE", "ELSE"),
                    ("PRIO", "PRIORITY")
                );
                part = (keyword, part) switch
                {
                    ("IF", Part.Name) => Part.If,
                    ("THEN", Part.If) => Part.Then,
                    ("ELSE", Part.Then) => Part.Else,
                    ("OR", Part.If) or ("AND", not Part.Name) or ("PRIORITY", Part.Then or Part.Else) => part,
                    _ => throw new LineException($"{keyword} is out of place in its rule"),
                };
                rule = (keyword, part) switch
                {
                    ("PRIORITY", _) => rule with { Priority = line.Number(1, "priority") },
                    ("OR", _) when rule.Clauses is [.. var earlier, var last] => rule with
                    {
                        Clauses = [.. earlier, last.Add(ReadCondition(line))],
                    },
                    (_, Part.If) => rule with { Clauses = rule.Clauses.Add([ReadCondition(line)]) },
                    (_, Part.Then) => rule with { Then = rule.Then.Add(ReadAction(line)) },
                    _ => rule with { Else = rule.Else.Add(ReadAction(line)) },
                };
            });
        }

        if (part < Part.Then)
        {
            file.Try(lines[0], _ => throw new LineException("the rule has no THEN"));
        }

        return rule;
    }

    private LinkAction ReadAction(InpLine line)
    {
        var link = links.Find(line, 2);
        return new LinkAction(link, InpActions.Read(line, 5, links[link], units));
    }

    private Condition ReadCondition(InpLine line)
    {
        var subject = line.Choice(
            1,
            "object",
            ("SYSTEM", "system"),
            ("NODE", "node"),
            ("JUNC", "node"),
            ("RESER", "node"),
            ("TANK", "node"),
            ("LINK", "link"),
            ("PIPE", "link"),
            ("PUMP", "link"),
            ("VALVE", "link")
        );
        var element = subject switch
        {
            "node" => nodes.Find(line, 2),
            "link" => links.Find(line, 2),
            _ => 0,
        };
        var (quantity, unit) = subject switch
        {
            "system" => line.Choice(
                2,
                "attribute",
                ("DEMAND", (Quantity.SystemDemand, units.Flow)),
                ("TIME", (Quantity.Time, 1)),
                ("CLOCKTIME", (Quantity.ClockTime, 1))
            ),
            "link" => line.Choice(
                3,
                "attribute",
                ("FLOW", (Quantity.Flow, units.Flow)),
                ("STATUS", (Quantity.Status, 1)),
                ("SETTING", (Quantity.Setting, units.SettingOf(links[element])))
            ),
            _ => line.Choice(
                3,
                "attribute",
                ("DEMAND", (Quantity.Demand, units.Flow)),
                ("HEAD", (Quantity.Head, units.Length)),
                ("GRADE", (Quantity.Head, units.Length)),
                ("LEVEL", (Quantity.Pressure, units.Length)),
                ("PRESSURE", (Quantity.Pressure, units.Pressure)),
                ("FILLTIME", (Quantity.FillTime, 1)),
                ("DRAINTIME", (Quantity.DrainTime, 1))
            ),
        };

        var word = subject == "system" ? 3 : 4;
        var relation = line.Choice(
            word,
            "relation",
            ("=", Relation.Equal),
            ("IS", Relation.Equal),
            ("<>", Relation.NotEqual),
            ("NOT", Relation.NotEqual),
            ("<=", Relation.AtMost),
            (">=", Relation.AtLeast),
            ("<", Relation.Below),
            ("BELOW", Relation.Below),
            (">", Relation.Above),
            ("ABOVE", Relation.Above)
        );
        var value = quantity switch
        {
            Quantity.Time or Quantity.ClockTime => Math.Floor(line.Seconds(word + 1)),
            Quantity.FillTime or Quantity.DrainTime => line.Number(word + 1, "value") * Timing.HourS,
            Quantity.Status => (double)
                line.Choice(word + 1, "status", ("OPEN", Mode.Open), ("CLOSED", Mode.Closed), ("ACTIVE", Mode.Active)),
            _ => line.Number(word + 1, "value") * unit,
        };
        return new Condition(quantity, element, relation, value, unit / 1000);
    }
}
