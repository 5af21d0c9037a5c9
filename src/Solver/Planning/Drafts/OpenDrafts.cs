using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Planning.Drafts;

/// <summary>A blank draft for each incident that draws water, or wants to.</summary>
internal static class OpenDrafts
{
    /// <returns>Oldest first.</returns>
    public static List<PlanDraft> Of(Snapshot snapshot, FireReported? fire)
    {
        var heard = snapshot.CrewReports.ToLookup(report => report.IncidentId);
        var blocks = snapshot.Blocks.ToLookup(block => block.IncidentId);
        PlanDraft Begin(IncidentReported report, Surroundings around, IncidentState? known)
        {
            var stated = fire?.Report.IncidentId == report.IncidentId ? fire : null;
            return new(stated?.Restating(known?.Report) ?? report, stated?.Surroundings ?? around, known)
            {
                Streets = snapshot.Streets,
                IsReported = stated is not null,
                IsUnreported = stated is null && known is null,
                Heard = [.. heard[report.IncidentId]],
                Blocks = blocks[report.IncidentId]
                    .DistinctBy(block => block.SourceId)
                    .ToDictionary(block => block.SourceId, block => block.Since),
            };
        }

        var open = snapshot.Incidents.Where(incident => incident.IsOpen);
        var drafts = open.Select(incident => Begin(incident.Report!, incident.Surroundings, incident)).ToList();
        if (fire is not null && !drafts.Exists(draft => draft.Id == fire.Report.IncidentId))
        {
            drafts.Add(Begin(fire.Report, fire.Surroundings, snapshot.Find(fire.Report.IncidentId)));
        }

        foreach (var early in heard.Where(reports => !drafts.Exists(draft => draft.Id == reports.Key)))
        {
            if (early.FirstOrDefault(report => report.Source is not null)?.Source is { } source)
            {
                var standIn = new IncidentReported { IncidentId = early.Key, Location = source.Location };
                drafts.Add(Begin(standIn, new Surroundings(null, snapshot.GeneralPolicy), known: null));
            }
        }

        return drafts;
    }
}
