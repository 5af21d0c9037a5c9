using System.Globalization;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>
/// Writes changed values into a model's own text, in its own units. Every other character stays as it was.
/// It writes roughness, minor losses, pipes and valves that were shut, valves' settings, junctions' demands,
/// reservoirs' heads and tanks' initial levels.
/// </summary>
public sealed class InpWriter
{
    private readonly InpFile _file;
    private readonly InpUnits _units;
    private readonly InpEdits _edits;
    private readonly Network _changed;
    private readonly Dictionary<string, (Node Given, Node Changed)> _nodes = [];
    private readonly Dictionary<string, (Link Given, Link Changed)> _links = [];

    private InpWriter(string text, Network changed)
    {
        var given = InpReader.Read(text).Network;
        var sameNodes = given.Nodes.Select(node => node.Id).SequenceEqual(changed.Nodes.Select(node => node.Id));
        var sameLinks = given.Links.Select(link => link.Id).SequenceEqual(changed.Links.Select(link => link.Id));
        if (!sameNodes || !sameLinks)
        {
            throw new ArgumentException("The network was not read from this text.", nameof(changed));
        }

        (_file, _edits, _changed) = (new InpFile(text), new InpEdits(text), changed);
        _units = new InpOptions(_file).Units;
        foreach (var (index, node) in given.Nodes.Index())
        {
            _nodes[node.Id] = (node, changed.Nodes[index]);
        }

        foreach (var (index, link) in given.Links.Index())
        {
            _links[link.Id] = (link, changed.Links[index]);
        }
    }

    /// <param name="changed">The network that <paramref name="text"/> describes, with other values.</param>
    public static string Rewrite(string text, Network changed) => new InpWriter(text, changed).Write();

    private string Write()
    {
        _file.Read("JUNCTIONS", line => WriteDemand(line, 2));
        _file.Read("DEMANDS", line => WriteDemand(line, 1));
        _file.Read("RESERVOIRS", WriteSource);
        _file.Read("TANKS", WriteSource);
        _file.Read("PIPES", WritePipe);
        _file.Read("VALVES", WriteValve);

        // A status overrides what the link's own line says, and a later one overrides an earlier.
        var stated = new HashSet<string>();
        _file.Read("STATUS", line => stated.UnionWith(WriteStatus(line)));
        var shutValves = _changed.Links.Where(link => link is Valve && IsNewlyShut(link.Id));
        var unstated = shutValves.Where(valve => !stated.Contains(valve.Id));
        _edits.AddSection("STATUS", [.. unstated.Select(valve => $"{Quoted(valve.Id)} Closed")]);
        return _edits.Apply();
    }

    /// <summary>All of a junction's consumption changes by one factor. Inflows stay.</summary>
    private void WriteDemand(InpLine line, int word)
    {
        static double Consumption(Junction junction) => junction.Demands.Sum(demand => Math.Max(demand.BaseM3s, 0));

        if (_nodes[line.Id] is (Junction given, Junction changed) && line.Number(word, "demand", 0) > 0)
        {
            var factor = Consumption(given) > 0 ? Consumption(changed) / Consumption(given) : 1;
            Shift(line, word, line.Number(word, "demand") * (factor - 1));
        }
    }

    private void WriteSource(InpLine line)
    {
        var (given, changed) = _nodes[line.Id];
        Shift(line, 1, (changed.ElevationM - given.ElevationM) / _units.Length);
        if (given is Tank tank && changed is Tank filled && !filled.InitialLevelM.Equals(tank.InitialLevelM))
        {
            // Rounding must not carry the level past the tank's limits.
            var level = Rounded(filled.InitialLevelM / _units.Length);
            level = Math.Clamp(level, line.Number(3, "minimum level"), line.Number(4, "maximum level"));
            _edits.Set(line, 2, Text(level));
        }
    }

    private void WritePipe(InpLine line)
    {
        var (given, changed) = ((Pipe)_links[line.Id].Given, (Pipe)_links[line.Id].Changed);
        var isHeight = _changed.Physics.Friction == FrictionFormula.DarcyWeisbach;
        var roughnessUnit = isHeight ? _units.Length / 1000 : 1;
        Shift(line, 5, (changed.Roughness - given.Roughness) / roughnessUnit);

        // The minor loss may be left out, with or without a status after it.
        var hasMinorLoss = line.Count > 7 || line.IsNumber(6);
        var statusWord = hasMinorLoss ? 7 : 6;
        if (hasMinorLoss)
        {
            Shift(line, 6, changed.MinorLoss - given.MinorLoss);
        }
        else if (changed.MinorLoss > 0 || IsNewlyShut(line.Id))
        {
            _edits.InsertAfter(line, 5, Text(Rounded(changed.MinorLoss)));
        }

        if (IsNewlyShut(line.Id))
        {
            _edits.Set(line, statusWord, "Closed");
        }
    }

    private void WriteValve(InpLine line)
    {
        if (NewSetting(line.Id) is { } setting)
        {
            _edits.Set(line, 5, setting);
        }
    }

    /// <returns>The links whose status the line gives.</returns>
    private string[] WriteStatus(InpLine line)
    {
        if (line.Count != 2)
        {
            return [];
        }

        var status = IsNewlyShut(line.Id) ? "Closed" : NewSetting(line.Id);
        if (status is not null)
        {
            _edits.Set(line, 1, status);
        }

        return [line.Id];
    }

    private bool IsNewlyShut(string link) => _links[link].Changed.StartsShut && !_links[link].Given.StartsShut;

    private string? NewSetting(string link)
    {
        var (given, changed) = _links[link];
        var isNew = changed.Initial.HasSetting && !changed.Initial.Setting.Equals(given.Initial.Setting);
        return isNew ? Text(Rounded(changed.Initial.Setting / _units.SettingOf(changed))) : null;
    }

    private void Shift(InpLine line, int word, double by)
    {
        if (by != 0)
        {
            _edits.Set(line, word, Text(Rounded(line.Number(word, "value") + by)));
        }
    }

    /// <summary>To six figures, which keeps a head of some thousand feet to a few millimetres.</summary>
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Quoted(string id) => id.Any(InpLine.Blanks.Contains) ? $"\"{id}\"" : id;
}
