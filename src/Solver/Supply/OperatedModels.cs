using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Supply;

/// <summary>A model with links shut and opened as people have reported. One thread uses it at a time.</summary>
internal sealed class OperatedModels(HydraulicModel intact)
{
    private const int MostKept = 3;

    private readonly List<(HashSet<string> Shut, HydraulicModel Model)> _recent = [];

    /// <summary>Solves a state's moment again, under other conditions and with other tank volumes.</summary>
    /// <param name="handedBack">
    /// For a link that is the model's to operate again, how the model has it; else null.
    /// </param>
    public HydraulicState Impose(
        Conditions conditions,
        HydraulicState state,
        double[] tankVolumes,
        Func<int, Operation?>? handedBack = null
    )
    {
        var model = WithShut(conditions.Shut);

        Operation OperationOf(int index)
        {
            var link = model.Network.Links[index];
            if (conditions.Shut.Contains(link.Id))
            {
                return link.Initial;
            }

            var operation = handedBack?.Invoke(index) ?? state.OperationOf(index);
            var opens = operation.Mode == Mode.Closed && conditions.Opened.Contains(link.Id);
            return opens ? link.WhenOpened : operation;
        }

        return Simulation.Adopt(model, state, tankVolumes, OperationOf, conditions.Draws);
    }

    private HydraulicModel WithShut(HashSet<string> shut)
    {
        if (shut.Count == 0)
        {
            return intact;
        }

        var model = _recent.Find(recent => recent.Shut.SetEquals(shut)).Model;
        if (model is null)
        {
            model = new HydraulicModel(intact.Network.WithLinksShut(shut));
            _recent.Add((shut, model));
            _recent.RemoveRange(0, Math.Max(_recent.Count - MostKept, 0));
        }

        return model;
    }
}
