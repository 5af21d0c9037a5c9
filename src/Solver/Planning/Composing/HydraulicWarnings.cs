using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Composing;

/// <summary>What the forecast holds in store for a plan, with every incident's hydrants open.</summary>
internal sealed class HydraulicWarnings(Fireground ground)
{
    /// <summary>A plan has a hand in a negative pressure if that is this much lower for it.</summary>
    private const double NoticeableDropM = 1;

    /// <summary>Where a whole zone falls, the worst stand for the rest, lest they bury what crews must read.</summary>
    private const int MostBuildingsNamed = 10;

    private readonly Dictionary<Mains, PressureForecast> _forecasts = [];
    private readonly Dictionary<Mains, IReadOnlyList<NegativeJunction>> _negative = [];

    public PressureForecast Forecast(Mains mains)
    {
        if (!_forecasts.TryGetValue(mains, out var forecast))
        {
            forecast = ground.Forecast(mains);
            _forecasts[mains] = forecast;
            _negative[mains] = forecast.NewlyNegativeSince(mains.State);
        }

        return forecast;
    }

    public List<PlanWarning> For(PlanDraft draft)
    {
        var warnings = new List<PlanWarning>();
        var draws = ground.DrawsOf(draft).Where(draw => draw.Mains is not null);
        foreach (var onMains in draws.GroupBy(draw => draw.Mains!))
        {
            var forecast = Forecast(onMains.Key);
            FireDraw[] own = [.. onMains];
            warnings.AddRange(NegativePressure(forecast, own));
            warnings.AddRange(WillNotHold(forecast, own, draft.Policy.HoldMinutes));
            warnings.AddRange(OpenLast(forecast, own));
            warnings.AddRange(ShortBuildings(forecast, draft));
        }

        return warnings;
    }

    private static IEnumerable<PlanWarning> OpenLast(PressureForecast forecast, FireDraw[] own)
    {
        foreach (var (hydrant, pressureM) in OpeningOrder.FindDependent(forecast, own))
        {
            var until = pressureM > 0 ? $"only {pressureM:0.0} m" : "no water";
            var message = $"{hydrant} has {until} until the other hydrants flow and start a pump or open a valve.";
            yield return new PlanWarning(WarningCodes.OpenLast, $"{message} Open it last, and shut it first.")
            {
                HydrantId = hydrant,
            };
        }
    }

    private IEnumerable<PlanWarning> ShortBuildings(PressureForecast forecast, PlanDraft draft)
    {
        var harmed = forecast.Mains.Buildings.Count == 0 ? [] : BuildingHarm.By(ground, draft, forecast.Mains);
        foreach (var building in harmed.Take(MostBuildingsNamed))
        {
            var supply = building.At(building.PressureM(forecast.After));
            var message =
                $"{building.Name ?? building.Id} needs {supply.RequiredHeadM:0.0} m at its main, "
                + $"and will have {supply.PressureM:0.0} m. Warn it that its water may fail.";
            yield return new PlanWarning(WarningCodes.BuildingShort, message) { Building = supply };
        }
    }

    private IEnumerable<PlanWarning> WillNotHold(PressureForecast forecast, FireDraw[] own, int holdMinutes)
    {
        var failures = forecast.FailureMinutes(ground.HoldMinutes);
        foreach (var id in own.Where(draw => draw.IsCheckable).Select(draw => draw.Id).Distinct())
        {
            if (failures.TryGetValue(id, out var minute) && minute <= holdMinutes)
            {
                var message =
                    $"The plan will not hold for {holdMinutes} minutes: {id} loses its pressure at minute {minute}.";
                yield return new PlanWarning(WarningCodes.WillNotHold, message) { HydrantId = id, Minutes = minute };
            }
        }
    }

    private IEnumerable<PlanWarning> NegativePressure(PressureForecast forecast, FireDraw[] own)
    {
        var negative = _negative[forecast.Mains];
        var caused =
            negative.Count == 0 || own.Length == forecast.Draws.Length ? negative : CausedBy(own, negative, forecast);
        if (caused is [var lowest, ..])
        {
            var depth =
                lowest.PressureM > Plausibility.VacuumM ? $"at {lowest.PressureM:0.0} m" : "which would run dry";
            var message =
                $"The plan takes {caused.Count} junction(s) below zero pressure; the lowest is {lowest.Id}, {depth}.";
            yield return new PlanWarning(WarningCodes.NegativePressure, message) { JunctionId = lowest.Id };
        }
    }

    /// <summary>Shuts one plan's hydrants again, and sees which of the junctions recover.</summary>
    private static List<NegativeJunction> CausedBy(
        FireDraw[] own,
        IReadOnlyList<NegativeJunction> negative,
        PressureForecast forecast
    )
    {
        var solver = forecast.Mains.Solver;
        solver.Begin(forecast.After);
        foreach (var draw in own)
        {
            solver.Add(0, new Draw(draw.Node, -draw.FlowLpm));
        }

        solver.Solve();
        bool Recovers(NegativeJunction junction) =>
            solver.PressureM(0, junction.Node) >= Math.Min(0, junction.PressureM + NoticeableDropM);

        return [.. negative.Where(Recovers)];
    }
}
