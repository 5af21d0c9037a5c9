using System.CommandLine;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Worker.Incidents.Api;

internal static class IncidentsCommand
{
    private static readonly IncidentFilter NoFilter = new(null, null, null, null, null, null, null, null);

    public static Command Create()
    {
        static Option<string> Filter(string name, string value, string description) =>
            new(name) { HelpName = value, Description = description };

        var id = new Argument<string?>("ID")
        {
            Description = "Show this incident, with every version of its plan.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var status = Filter("--status", "STATUS", IncidentFilter.StatusHelp);
        var from = Filter("--from", "TIME", IncidentFilter.FromHelp);
        var to = Filter("--to", "TIME", IncidentFilter.ToHelp);
        var district = Filter("--district", "NAME", "The district that the fire is in.");
        var truck = Filter("--truck", "ID", IncidentFilter.TruckHelp);
        var hydrant = Filter("--hydrant", "ID", IncidentFilter.HydrantHelp);
        var limit = Filter("--limit", "N", IncidentFilter.LimitHelp);
        var cursor = Filter("--cursor", "NEXT", IncidentFilter.CursorHelp);
        var json = new Option<bool>("--json") { Description = "Print what the HTTP API would answer." };
        var command = new Command("incidents", "Looks up incidents and their plans.")
        {
            id,
            status,
            from,
            to,
            district,
            truck,
            hydrant,
            limit,
            cursor,
            json,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = Settings.Load(parsed);
                var zone = new Policies(settings).TimeZone;
                var filter = new IncidentFilter(
                    parsed.GetValue(status),
                    parsed.GetValue(from),
                    parsed.GetValue(to),
                    parsed.GetValue(district),
                    parsed.GetValue(truck),
                    parsed.GetValue(hydrant),
                    parsed.GetValue(limit),
                    parsed.GetValue(cursor)
                );
                var search = Check(filter, zone);
                var one = parsed.GetValue(id);
                if (one is not null && filter != NoFilter)
                {
                    throw new UserException($"give an incident's id, here '{one}', or filters, but not both");
                }

                await using var database = await Postgres.OpenAsync(settings, cancellation);
                var asJson = parsed.GetValue(json);
                if (one is null)
                {
                    var page = await search.RunAsync(database, cancellation);
                    Show(page, asJson, () => PrintPage(page, zone));
                    return;
                }

                var history = await IncidentHistory.FindAsync(database, one, cancellation)
                    ?? throw new UserException($"there is no incident '{one}'");
                Show(history, asJson, () => PrintHistory(history, zone));
            }
        );
        return command;
    }

    private static IncidentSearch Check(IncidentFilter filter, TimeZoneInfo zone)
    {
        try
        {
            return filter.Check(zone);
        }
        catch (InvalidMessageException invalid)
        {
            throw new UserException(string.Join("; ", invalid.Errors.Select(AsOptionError)), invalid);
        }
    }

    private static string AsOptionError(FieldError error) =>
        error.Field is null ? error.Message : $"--{error.Field} {error.Message}";

    private static void Show<T>(T found, bool asJson, Action print)
    {
        if (asJson)
        {
            Output.Json(found);
        }
        else
        {
            print();
        }
    }

    private static void PrintPage(IncidentPage page, TimeZoneInfo zone)
    {
        if (page.Items.Count == 0)
        {
            Output.Note("No incident matches.");
            return;
        }

        Output.Table(
            ["incident", $"reported ({zone.Id})", "district", "status", ">version", "sources"],
            page.Items.Select(incident => Cells(incident, zone))
        );
        if (page.Next is { } next)
        {
            Output.Note($"There are more: add --cursor {next}");
        }
    }

    private static string[] Cells(Incident incident, TimeZoneInfo zone)
    {
        var plan = incident.Plan;
        var sources = plan.Assignments.Select(order =>
            order.TruckId is null ? order.HydrantId : $"{order.TruckId} on {order.HydrantId}"
        );
        return
        [
            incident.Id,
            Local(incident.ReportedAt, zone),
            incident.District ?? "-",
            plan.Status.ToString().ToUpperInvariant(),
            $"{plan.Version}",
            string.Join(", ", sources),
        ];
    }

    private static void PrintHistory(IncidentHistory incident, TimeZoneInfo zone)
    {
        foreach (var version in incident.Versions)
        {
            var place = version.Report?.Location is { } fire
                ? $"; revision {version.Report.Revision} at {fire.Lat}, {fire.Lon}"
                : "";
            var cause = version.Cause.ToString().ToLowerInvariant();
            Output.Line($"{Local(version.Plan.IssuedAt, zone)} ({zone.Id}): {cause}{place}");
            PlanTable.Print(version.Plan);
            Output.Line();
        }
    }

    private static string Local(DateTimeOffset instant, TimeZoneInfo zone) =>
        $"{TimeZoneInfo.ConvertTime(instant, zone):yyyy-MM-dd HH:mm:ss}";
}
