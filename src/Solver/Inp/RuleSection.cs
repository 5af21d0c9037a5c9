using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>The [RULES] section, where one rule spans several lines.</summary>
internal sealed class RuleSection(InpFile file, InpUnits units, Register<Node> nodes, Register<Link> links)
{
    private static readonly (string, string)[] Keywords =
    [
        ("IF", "IF"),
        ("AND", "AND"),
        ("OR", "OR"),
        ("THEN", "THEN"),
        ("ELSE", "ELSE"),
        ("PRIO", "PRIORITY"),
    ];

    private static readonly (string, Subject)[] Subjects =
    [
        ("SYSTEM", Subject.System),
        ("NODE", Subject.Node),
        ("JUNC", Subject.Node),
        ("RESER", Subject.Node),
        ("TANK", Subject.Node),
        ("LINK", Subject.Link),
        ("PIPE", Subject.Link),
        ("PUMP", Subject.Link),
        ("VALVE", Subject.Link),
    ];

    /// <summary>Words match by their first letters, so the longer signs come first.</summary>
    private static readonly (string, Relation)[] Relations =
    [
        ("=", Relation.Equal),
        ("IS", Relation.Equal),
        ("<>", Relation.NotEqual),
        ("NOT", Relation.NotEqual),
        ("<=", Relation.AtMost),
        (">=", Relation.AtLeast),
        ("<", Relation.Below),
        ("BELOW", Relation.Below),
        (">", Relation.Above),
        ("ABOVE", Relation.Above),
    ];

    private static readonly (string, Mode)[] Statuses =
    [
        ("OPEN", Mode.Open),
        ("CLOSED", Mode.Closed),
        ("ACTIVE", Mode.Active),
    ];

    private enum Part
    {
        Name,
        If,
        Then,
        Else,
    }

    private enum Subject
    {
        System,
        Node,
        Link,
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

            var block = blocks.LastOrDefault() ?? throw new LineException("a rule must start with RULE and its name");
            block.Add(line);
        });
        var enabled = blocks.Where(block => !block.Any(line => line.Has(0, "DISABLED")));
        return [.. enabled.Select(ReadRule)];
    }

    private static Part PartAfter(string keyword, Part part) =>
        (keyword, part) switch
        {
            ("IF", Part.Name) => Part.If,
            ("THEN", Part.If) => Part.Then,
            ("ELSE", Part.Then) => Part.Else,
            ("OR", Part.If) or ("AND", not Part.Name) or ("PRIORITY", Part.Then or Part.Else) => part,
            _ => throw new LineException($"{keyword} is out of place in its rule"),
        };

    private static double ReadValue(InpLine line, int word, Quantity quantity, double unit) =>
        quantity switch
        {
            Quantity.Time or Quantity.ClockTime => Math.Floor(line.Seconds(word)),
            Quantity.FillTime or Quantity.DrainTime => line.Number(word, "value") * Timing.HourS,
            Quantity.Status => (double)line.Choice(word, "status", Statuses),
            _ => line.Number(word, "value") * unit,
        };

    private Rule ReadRule(List<InpLine> lines)
    {
        var rule = new Rule([], [], [], 0);
        var part = Part.Name;
        foreach (var next in lines.Skip(1))
        {
            file.Try(next, line =>
            {
                var keyword = line.Choice(0, "keyword", Keywords);
                part = PartAfter(keyword, part);
                rule = Extend(rule, line, keyword, part);
            });
        }

        if (part < Part.Then)
        {
            file.Try(lines[0], _ => throw new LineException("the rule has no THEN"));
        }

        return rule;
    }

    private Rule Extend(Rule rule, InpLine line, string keyword, Part part)
    {
        if (keyword == "PRIORITY")
        {
            return rule with { Priority = line.Number(1, "priority") };
        }

        if (keyword == "OR" && rule.Clauses is [.. var earlier, var last])
        {
            return rule with { Clauses = [.. earlier, last.Add(ReadCondition(line))] };
        }

        return part switch
        {
            Part.If => rule with { Clauses = rule.Clauses.Add([ReadCondition(line)]) },
            Part.Then => rule with { Then = rule.Then.Add(ReadAction(line)) },
            _ => rule with { Else = rule.Else.Add(ReadAction(line)) },
        };
    }

    private LinkAction ReadAction(InpLine line)
    {
        var link = links.Find(line, 2);
        return new LinkAction(link, InpActions.Read(line, 5, links[link], units));
    }

    private Condition ReadCondition(InpLine line)
    {
        var subject = line.Choice(1, "object", Subjects);
        var element = subject switch
        {
            Subject.Node => nodes.Find(line, 2),
            Subject.Link => links.Find(line, 2),
            _ => 0,
        };

        // The system has no id.
        var word = subject == Subject.System ? 2 : 3;
        var (quantity, unit) = line.Choice(word, "attribute", AttributesOf(subject, element));
        var relation = line.Choice(word + 1, "relation", Relations);
        var value = ReadValue(line, word + 2, quantity, unit);
        return new Condition(quantity, element, relation, value, Tolerance: unit / 1000);
    }

    private (string, (Quantity Quantity, double Unit))[] AttributesOf(Subject subject, int element) =>
        subject switch
        {
            Subject.System =>
            [
                ("DEMAND", (Quantity.SystemDemand, units.Flow)),
                ("TIME", (Quantity.Time, 1)),
                ("CLOCKTIME", (Quantity.ClockTime, 1)),
            ],
            Subject.Link =>
            [
                ("FLOW", (Quantity.Flow, units.Flow)),
                ("STATUS", (Quantity.Status, 1)),
                ("SETTING", (Quantity.Setting, units.SettingOf(links[element]))),
            ],
            _ =>
            [
                ("DEMAND", (Quantity.Demand, units.Flow)),
                ("HEAD", (Quantity.Head, units.Length)),
                ("GRADE", (Quantity.Head, units.Length)),
                ("LEVEL", (Quantity.Pressure, units.Length)),
                ("PRESSURE", (Quantity.Pressure, units.Pressure)),
                ("FILLTIME", (Quantity.FillTime, 1)),
                ("DRAINTIME", (Quantity.DrainTime, 1)),
            ],
        };
}
