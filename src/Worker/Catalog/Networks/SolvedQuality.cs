using System.CommandLine;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Quality;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>What <c>solve --quality</c> adds. Draws start at that very moment, and so change nothing in it.</summary>
internal sealed class SolvedQuality
{
    private readonly Substance _substance;
    private readonly Network _network;
    private readonly QualityRun _run;

    public SolvedQuality(HydraulicModel model, Substance substance, QualityModel quality, long timeS)
    {
        (_substance, _network, _run) = (substance, model.Network, new QualityRun(model, quality));
        _run.RunTo(timeS);
        if (timeS == 0)
        {
            Output.Note("warning: at 0:00 the water has not yet moved; --time gives a later moment");
        }

        if (_run.UnbalancedAtS is { } unbalancedS)
        {
            var when = TimeOption.Format(unbalancedS);
            Output.Note($"warning: the network does not balance at {when}, so the water's quality is in doubt");
        }
    }

    /// <summary>The name of a node's field in JSON.</summary>
    public string Field => _substance == Substance.Age ? "ageH" : "chlorineMgL";

    public static Option<Substance?> Option() =>
        new("--quality")
        {
            Description = "Adds the water's age or its chlorine, as the model's run has left it by that time.",
            HelpName = "age|chlorine",
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                Substance? substance = text.ToLowerInvariant() switch
                {
                    "age" => Substance.Age,
                    "chlorine" => Substance.Chlorine,
                    _ => null,
                };
                if (substance is null)
                {
                    result.AddError($"--quality: '{text}' is neither age nor chlorine");
                }

                return substance;
            },
        };

    public double? At(int node) => _run.At(_substance, node);

    public void PrintWorst()
    {
        var (title, heading, sign) =
            _substance == Substance.Age ? ("The oldest water", ">age h", -1) : ("The least chlorine", ">mg/L", 1);

        // A dead end at which nobody takes water is always the worst, and matters least.
        var used = _network.Nodes.Index().Where(node => node.Item is Junction { HasConsumers: true });
        var worst = used.Where(node => At(node.Index) is not null).OrderBy(node => sign * At(node.Index)).Take(10);
        Output.Line($"{title}, where it is used:");
        Output.Table(["junction", heading], worst.Select(node => new[] { node.Item.Id, $"{At(node.Index):0.00}" }));
    }
}
