using System.CommandLine;
using System.Text;
using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using HydrantDispatch.Worker.Platform.Messaging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace HydrantDispatch.Worker.Incidents;

internal static class SendCommand
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static Command Create()
    {
        var path = new Argument<string>("FILE") { Description = "An incident-reported message, as JSON." };
        var close = new Option<bool>("--close") { Description = "Close the file's incident instead of reporting it." };
        var json = new Option<bool>("--json") { Description = "Print the answer as it was published." };
        var command = new Command("send", "Publishes an incident and prints the answer.")
        {
            path,
            close,
            json,
            TextFile.EncodingOption,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var file = parsed.GetRequiredValue(path);
                var text = TextFile.Read(file, parsed.GetValue(TextFile.EncodingOption), 1 << 20).Text;
                var body = Encoding.UTF8.GetBytes(text);
                var report = Check(file, body);
                var closing = parsed.GetValue(close);
                var broker = new Broker(Settings.Load(parsed));
                var exchange = closing ? Exchanges.IncidentClosed : Exchanges.IncidentReported;
                var answer = await AskAsync(
                    broker,
                    exchange,
                    body,
                    plan => Answers(plan, report, closing),
                    cancellation
                );

                if (parsed.GetValue(json))
                {
                    Output.Json(answer);
                }
                else
                {
                    PlanTable.Print(answer);
                }
            }
        );
        return command;
    }

    private static bool Answers(HydrantsAssigned plan, IncidentReported report, bool closing)
    {
        if (plan.IncidentId != report.IncidentId)
        {
            return false;
        }

        return plan.Status == PlanStatus.Released || (!closing && plan.Revision >= report.Revision);
    }

    private static IncidentReported Check(string file, byte[] body)
    {
        try
        {
            return Fields.Read(body, IncidentMessages.Reported);
        }
        catch (InvalidMessageException invalid)
        {
            throw new UserException($"{file}: {invalid.Message}", invalid);
        }
    }

    private static async Task<HydrantsAssigned> AskAsync(
        Broker broker,
        string exchange,
        byte[] body,
        Func<HydrantsAssigned, bool> isAnswer,
        CancellationToken cancellation
    )
    {
        await using var link = await broker.ConnectAsync(bodiesOnly: false, cancellation);
        var channel = await link.OpenChannelAsync(confirms: true, cancellation);
        await link.RunAsync(timeout => Topology.DeclareOutboundAsync(channel, timeout), cancellation);
        await link.RunAsync(timeout => Topology.DeclareInboundAsync(channel, exchange, timeout), cancellation);

        var answer = new TaskCompletionSource<HydrantsAssigned>(TaskCreationOptions.RunContinuationsAsynchronously);
        var listener = new AsyncEventingBasicConsumer(channel);
        listener.ReceivedAsync += (_, delivery) =>
        {
            var plan = JsonSerializer.Deserialize<HydrantsAssigned>(delivery.Body.Span, MessageJson.Options);
            if (plan is not null && isAnswer(plan))
            {
                answer.TrySetResult(plan);
            }

            return Task.CompletedTask;
        };
        await link.RunAsync(
            async timeout =>
            {
                var queue = await channel.QueueDeclareAsync(cancellationToken: timeout);
                await channel.QueueBindAsync(queue, Exchanges.HydrantsAssigned, "", cancellationToken: timeout);
                await channel.BasicConsumeAsync(queue, autoAck: true, listener, timeout);
                var properties = new BasicProperties { Persistent = true, ContentType = "application/json" };
                await channel.BasicPublishAsync(exchange, "", mandatory: true, properties, body, timeout);
            },
            cancellation
        );

        try
        {
            return await answer.Task.WaitAsync(Patience, cancellation);
        }
        catch (TimeoutException late)
        {
            throw new UserException(
                $"no answer came in {Patience.TotalSeconds} s. "
                    + "The message waits in its queue: is 'hydrant-dispatch serve' running and ready?",
                late
            );
        }
    }
}
