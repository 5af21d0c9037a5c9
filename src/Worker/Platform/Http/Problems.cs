using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Http;

/// <summary>A request that cannot be met, with a sentence for the caller.</summary>
internal sealed class ProblemException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static ProblemException NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    public static ProblemException Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);

    public static ProblemException Unavailable(string detail) => new(StatusCodes.Status503ServiceUnavailable, detail);
}

/// <summary>
/// Answers every failure with problem details (RFC 9457). The cause of one that is not the caller's goes only to the
/// log.
/// </summary>
internal sealed partial class Problems(ILogger<Problems> log) : IMiddleware
{
    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            var status = context.Response.StatusCode;
            if (status >= 400 && context.Response is { HasStarted: false, ContentType: null })
            {
                var isWrongType = status == StatusCodes.Status415UnsupportedMediaType;
                var detail = isWrongType ? "Send the header 'Content-Type: application/json'." : null;
                await AnswerAsync(context, status, detail);
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Explain(error);
            if (status == StatusCodes.Status500InternalServerError)
            {
                LogFailed(log, error, context.GetEndpoint()?.DisplayName);
            }

            Dictionary<string, object?>? extensions = error is InvalidMessageException invalid
                ? new() { ["errors"] = invalid.Errors }
                : null;
            await AnswerAsync(context, status, detail, extensions);
        }
    }

    private static (int Status, string Detail) Explain(Exception error) =>
        error switch
        {
            ProblemException problem => (problem.Status, problem.Message),
            BadHttpRequestException bad => (bad.StatusCode, bad.Message),
            InvalidMessageException => (StatusCodes.Status400BadRequest, error.Message),
            OperationCanceledException => (StatusCodes.Status503ServiceUnavailable, "The answer took too long."),
            NpgsqlException { IsTransient: true } or NpgsqlException and not PostgresException => (
                StatusCodes.Status503ServiceUnavailable,
                "The database cannot be reached."
            ),
            _ => (StatusCodes.Status500InternalServerError, "The worker's log has the cause."),
        };

    private static Task AnswerAsync(
        HttpContext context,
        int status,
        string? detail,
        Dictionary<string, object?>? extensions = null
    )
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.WWWAuthenticate = status is StatusCodes.Status401Unauthorized ? "Bearer" : null;
        var mayPass = status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable;
        headers.RetryAfter = mayPass ? "1" : null;
        return Results.Problem(detail, statusCode: status, extensions: extensions).ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private static partial void LogFailed(ILogger log, Exception error, string? route);
}
