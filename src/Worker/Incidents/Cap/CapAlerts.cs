using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Incidents.Api;
using HydrantDispatch.Worker.Incidents.Desk;
using HydrantDispatch.Worker.Platform.Http;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Cap;

/// <summary>
/// Answers a message in the Common Alerting Protocol with a plan, or with the reason why it gets none.
/// </summary>
internal sealed class CapAlerts(
    NpgsqlDataSource database,
    Dispatcher dispatcher,
    WhatIf whatIf,
    RejectedReports rejections,
    Policies policies
)
{
    /// <param name="charset">What the request's header says of the body, if anything.</param>
    /// <param name="by">The key that it came with.</param>
    /// <returns>The plan.</returns>
    public async Task<string> ReceiveAsync(byte[] body, string? charset, string by, CancellationToken cancellation)
    {
        var (alert, fire) = await ReadAsync(body, charset, cancellation);
        if (WhyNoFire(alert, fire) is { } reason)
        {
            throw new ProblemException(StatusCodes.Status422UnprocessableEntity, reason);
        }

        if (alert.Status != CapStatus.Actual)
        {
            return await RehearseAsync(alert, fire, cancellation);
        }

        var (incidentId, revision) = await CapLinks.LinkAsync(database, alert, cancellation);
        if (alert.Type == CapType.Cancel)
        {
            return await dispatcher.CloseAsync(incidentId, by, cancellation);
        }

        var earlier = (await Incident.LatestAsync(database, incidentId, cancellation))?.Report;
        var message = fire.AsMessage(incidentId, earlier);
        try
        {
            var report = Check(message, fire, isPlaced: earlier is not null) with { Revision = revision };
            return await dispatcher.ReportAsync(report, by, cancellation);
        }
        catch (InvalidMessageException invalid)
        {
            var readable = ReadableReport.Of(message).Readable with { Revision = revision > 0 ? revision : null };
            await rejections.KeepAsync(body, incidentId, readable, invalid.Errors, cancellation);
            throw;
        }
    }

    private static string? WhyNoFire(CapAlert alert, CapFire fire) =>
        alert switch
        {
            { Type: CapType.Ack or CapType.Error } => $"An {alert.Type} message asks for no plan.",
            { Type: CapType.Cancel, Status: not CapStatus.Actual } =>
                $"A Cancel whose status is {alert.Status} closes nothing, since only an Actual alert holds water.",
            { Type: CapType.Cancel, Incident: null, References: [] } =>
                "This Cancel names no incident and refers to no alert, so it closes nothing.",
            { Type: CapType.Cancel } => null,
            _ when fire.IsFire || fire.SaysNothing => null,
            _ => "The alert is not about a fire: none of its info blocks has the category Fire.",
        };

    /// <param name="isPlaced">
    /// Whether the fire has a place already, which an alert with no area leaves as it is.
    /// </param>
    private static IncidentReported Check(byte[] message, CapFire fire, bool isPlaced)
    {
        if (fire.Area.Fault is { } fault && (fire.HasArea || !isPlaced))
        {
            throw new InvalidMessageException([new FieldError("area", fault)]);
        }

        return Fields.Read(message, IncidentMessages.Reported);
    }

    /// <summary>What cannot be read may well be a fire, so the operators are shown it.</summary>
    private async Task<(CapAlert, CapFire)> ReadAsync(byte[] body, string? charset, CancellationToken cancellation)
    {
        var readable = new ReadableReport();
        try
        {
            var xml = CapXml.FindAlert(body, charset);
            var fire = new CapFire(xml);
            readable = ReadableReport.Of(fire.AsMessage("unread", earlier: null)).Readable;
            return (CapAlert.Read(xml, policies.TimeZone), fire);
        }
        catch (InvalidMessageException invalid)
        {
            await rejections.KeepAsync(body, incidentId: null, readable, invalid.Errors, cancellation);
            throw;
        }
    }

    /// <summary>A test or an exercise gets the plan that a real fire would, and holds nothing.</summary>
    private async Task<string> RehearseAsync(CapAlert alert, CapFire fire, CancellationToken cancellation)
    {
        // With a real incident's id, it would take that incident's sources for its own.
        var report = Check(fire.AsMessage($"exercise-{Guid.NewGuid():N}", earlier: null), fire, isPlaced: false);
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var plan = (await whatIf.PlanAsync(connection, report, cancellation)).Plan;

        var message = $"The alert's status is {alert.Status}, so nothing is held and this plan is not published.";
        var marked = plan with { Warnings = [new PlanWarning(WarningCodes.Exercise, message), .. plan.Warnings] };
        return JsonSerializer.Serialize(marked, MessageJson.Options);
    }
}
