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
                var body = Encoding.UTF8.GetBytes(
                    TextFile.Read(file, parsed.GetValue(TextFile.EncodingOption), 1 << 20).Text
                );
                var report = Check(file, body);
                var closing = parsed.GetValue(close);
                var answer = await AskAsync(
                    new Broker(Settings.Load(parsed)),
                    closing ? Exchanges.IncidentClosed : Exchanges.IncidentReported,
                    body,
                    plan =>
                        plan.IncidentId == report.IncidentId
                        && (plan.Status == PlanStatus.Released || (!closing && plan.Revision >= report.Revision)),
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
        await using var connection = await broker.ConnectAsync(cancellation);
        await using var channel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        await Broker.DeclareOutboundAsync(channel, cancellation);
        await Broker.DeclareInboundAsync(channel, exchange, cancellation);

        var answer = new TaskCompletionSource<HydrantsAssigned>(TaskCreationOptions.RunContinuationsAsynchronously);
        var listener = new AsyncEventingBasicConsumer(channel);
        listener.ReceivedAsync += (_, delivery) =>
        {
            if (
                JsonSerializer.Deserialize<HydrantsAssigned>(delivery.Body.Span, MessageJson.Options) is { } plan
                && isAnswer(plan)
            )
            {
                answer.TrySetResult(plan);
            }

            return Task.CompletedTask;
        };
        var queue = await channel.QueueDeclareAsync(cancellationToken: cancellation);
        await channel.QueueBindAsync(queue, Exchanges.HydrantsAssigned, "", cancellationToken: cancellation);
        await channel.BasicConsumeAsync(queue, autoAck: true, listener, cancellation);
        await channel.BasicPublishAsync(
            exchange,
            "",
            mandatory: false,
            new BasicProperties { Persistent = true, ContentType = "application/json" },
            body,
            cancellation
        );

        try
        {
            return await answer.Task.WaitAsync(Patience, cancellation);
        }
        catch (TimeoutException late)
        {
            throw new UserException(
                $"no answer came in {Patience.TotalSeconds} s. The message waits in its queue: is 'hydrant-dispatch serve' running and ready?",
                late
            );
        }
    }
}
