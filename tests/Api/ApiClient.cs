using System.Net;
using System.Net.Http.Headers;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Api;

/// <summary>Calls one worker with one key, or with none.</summary>
internal sealed class ApiClient(RunningWorker worker, string? key)
{
    public static string Escaped(string id) => Uri.EscapeDataString(id);

    /// <param name="body">A string or an <see cref="HttpContent"/> is sent as it is.</param>
    public async Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        request.Content = body is null or HttpContent
            ? body as HttpContent
            : new StringContent(
                body as string ?? JsonSerializer.Serialize(body, MessageJson.Options),
                Encoding.UTF8,
                "application/json"
            );
        return await worker.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public async Task<HttpStatusCode> StatusAsync(HttpMethod method, string path, object? body = null)
    {
        using var response = await SendAsync(method, path, body);
        return response.StatusCode;
    }

    public Task<JsonNode> GetAsync(string path) => ExpectAsync(HttpStatusCode.OK, HttpMethod.Get, path);

    public Task<JsonNode> WhatIfAsync(object question) =>
        ExpectAsync(HttpStatusCode.OK, HttpMethod.Post, "/v1/what-if", question);

    /// <summary>Does something to a fire, and returns its plan.</summary>
    public async Task<HydrantsAssigned> ActAsync(string path, object? body = null) =>
        (await ExpectAsync(HttpStatusCode.OK, HttpMethod.Post, path, body)).AsPlan();

    public async Task TellAsync(string path, object? body = null) =>
        Assert.Equal(HttpStatusCode.NoContent, await StatusAsync(HttpMethod.Post, path, body));

    /// <summary>Makes a code with this key, and exchanges it as a phone would.</summary>
    public async Task<ApiClient> EnrolAsync(string truckId)
    {
        var offer = await ExpectAsync(HttpStatusCode.OK, HttpMethod.Post, "/v1/truck-keys", new { truckId });
        var enrolment = await With($"{offer["code"]}").ExpectAsync(HttpStatusCode.OK, HttpMethod.Post, "/v1/cab/enrol");
        return With($"{enrolment["key"]}");
    }

    public ApiClient With(string otherKey) => new(worker, otherKey);

    public async Task PutAsync(string path, object body) =>
        Assert.Equal(HttpStatusCode.NoContent, await StatusAsync(HttpMethod.Put, path, body));

    /// <summary>A failure must come as problem details.</summary>
    public async Task<JsonNode> ExpectAsync(HttpStatusCode status, HttpMethod method, string path, object? body = null)
    {
        using var response = await SendAsync(method, path, body);
        Assert.Equal((path, status), (path, response.StatusCode));
        Assert.Equal(
            response.IsSuccessStatusCode ? "application/json" : "application/problem+json",
            response.Content.Headers.ContentType?.MediaType
        );
        return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
    }

    /// <summary>Returns once the stream has opened with <c>reload</c>.</summary>
    public async Task<EventStream> ListenAsync()
    {
        await Deployment.UntilAsync(
            async () => await StatusAsync(HttpMethod.Get, "/v1/events") == HttpStatusCode.OK,
            "the worker serves events"
        );
        var response = await SendAsync(HttpMethod.Get, "/v1/events");
        Assert.Equal(["no"], response.Headers.GetValues("X-Accel-Buffering"));
        var stream = new EventStream(
            response,
            SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync().GetAsyncEnumerator()
        );
        Assert.Equal("reload", (await stream.NextAsync())?.EventType);
        return stream;
    }
}

internal sealed class EventStream(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> events) : IDisposable
{
    /// <summary>The next event, or the next of one type; null if the server ends the stream first.</summary>
    public Task<SseItem<string>?> NextAsync(string? type = null) => FindAsync(type).WaitAsync(ChildProcess.Patience);

    public void Dispose() => response.Dispose();

    private async Task<SseItem<string>?> FindAsync(string? type)
    {
        while (await events.MoveNextAsync())
        {
            if (type is null || events.Current.EventType == type)
            {
                return events.Current;
            }
        }

        return null;
    }
}

internal static class Nodes
{
    /// <summary>One property of each item of an array.</summary>
    public static string[] Each(this JsonNode? array, string name) =>
        [.. array!.AsArray().Select(item => $"{item![name]}")];

    public static HydrantsAssigned AsPlan(this JsonNode? plan) =>
        plan.Deserialize<HydrantsAssigned>(MessageJson.Options)!;
}
