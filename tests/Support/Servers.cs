namespace HydrantDispatch.Tests.Support;

/// <summary>The servers that all tests share, as the environment names them.</summary>
internal static class Servers
{
    public const string PostgresSetting = "ConnectionStrings__Postgres";
    public const string RabbitMqSetting = "ConnectionStrings__RabbitMq";

    public static string Postgres => Require(PostgresSetting);

    public static string RabbitMq => Require(RabbitMqSetting);

    private static string Require(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value
            ? value
            : throw new InvalidOperationException(
                $"This test needs a server, and {name} is not set. Use scripts/test, or first run: scripts/servers start && eval \"$(scripts/servers env)\""
            );
}
