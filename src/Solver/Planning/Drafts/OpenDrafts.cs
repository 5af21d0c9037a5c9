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
        PlanDraft Begin(
            IncidentReported report,
            Surroundings around,
            IncidentState? known,
            bool isUnreported = false
        ) =>
            new(report, around, known)
            {
                IsUnreported = isUnreported,
                Streets = snapshot.Streets,
                Heard = [.. heard[report.IncidentId]],
                Blocks = blocks[report.IncidentId]
                    .DistinctBy(block => block.SourceId)
                    .ToDictionary(block => block.SourceId, block => block.Since),
            };

        List<PlanDraft> drafts = [];
        foreach (var incident in snapshot.Incidents.Where(incident => incident.IsOpen))
        {
            var revised = fire?.Report.IncidentId == incident.Id ? fire : null;
            drafts.Add(
                Begin(revised?.Report ?? incident.Report!, revised?.Surroundings ?? incident.Surroundings, incident)
            );
        }

        if (fire is not null && !drafts.Exists(draft => draft.Id == fire.Report.IncidentId))
        {
            drafts.Add(Begin(fire.Report, fire.Surroundings, snapshot.Find(fire.Report.IncidentId)));
        }

        foreach (var early in heard.Where(reports => !drafts.Exists(draft => draft.Id == reports.Key)))
        {
            if (early.FirstOrDefault(report => report.Source is not null)?.Source is { } source)
            {
                var standIn = new IncidentReported { IncidentId = early.Key, Location = source.Location };
                drafts.Add(Begin(standIn, new Surroundings(null, snapshot.GeneralPolicy), null, isUnreported: true));
            }
        }

        return drafts;
    }
}
