using System.CommandLine;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Worker.Platform.Access;

internal static class KeysCommand
{
    private const int LongestName = 100;

    private const string InsertKey = """
        INSERT INTO api_key (hash, name, role, created_by) VALUES (@hash, @holder, @role, @by) ON CONFLICT DO NOTHING
        """;

    private const string SelectKeys = """
        SELECT name, role, created_at, created_by, revoked_at, revoked_by FROM api_key
        UNION ALL
        SELECT name, 'truck', created_at, created_by, revoked_at, revoked_by FROM truck_key
        WHERE enrolled_at IS NOT NULL
        ORDER BY created_at
        """;

    private const string MarkRevoked = """
        UPDATE api_key SET revoked_at = now(), revoked_by = @by WHERE name = @holder AND revoked_at IS NULL;
        UPDATE truck_key SET revoked_at = now(), revoked_by = @by WHERE name = @holder AND revoked_at IS NULL;
        NOTIFY key_revoked
        """;

    public static Command Create() =>
        new("keys", "Manages the keys to the HTTP API and the console.") { CreateKey(), ListKeys(), RevokeKey() };

    private static Command CreateKey()
    {
        var name = new Argument<string>("NAME")
        {
            Description = "Who or what will use it. Its changes are recorded under this name.",
        };
        var role = new Option<string>("--role")
        {
            Description = "A write key can also run fires, and take hydrants and pipes out of service.",
            DefaultValueFactory = _ => "read",
        }.AcceptOnlyFromAmong("read", "write");
        var command = new Command("create", "Makes a key and prints it, this once.") { name, role };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var holder = CheckedName(parsed.GetRequiredValue(name));
                var secret = ApiKey.NewSecret();
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                var values = new
                {
                    hash = ApiKey.HashOf(secret),
                    holder,
                    role = parsed.GetValue(role),
                    by = Environment.UserName,
                };
                var added = await database.RunAsync(InsertKey, values, cancellation);
                if (added == 0)
                {
                    throw new UserException($"a key named '{holder}' is in use; revoke it, or choose another name");
                }

                Output.Line(secret);
                Output.Note($"Made the {values.role} key '{holder}'. It cannot be shown again.");
            }
        );
        return command;
    }

    private static Command ListKeys()
    {
        var json = new Option<bool>("--json") { Description = "Print the list as JSON." };
        var command = new Command("list", "Lists every key, revoked ones too.") { json };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                var keys = await database.ListAsync<Entry>(SelectKeys, null, cancellation);
                if (parsed.GetValue(json))
                {
                    Output.Json(keys);
                }
                else
                {
                    Output.Table(["name", "role", "created", "revoked"], keys.Select(Cells));
                }
            }
        );
        return command;
    }

    private static Command RevokeKey()
    {
        var name = new Argument<string>("NAME");
        var command = new Command("revoke", "Ends a key at once, on every worker.") { name };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var database = await Postgres.OpenAsync(Settings.Load(parsed), cancellation);
                var values = new { holder = parsed.GetRequiredValue(name).Trim(), by = Environment.UserName };
                var revoked = await database.RunAsync(MarkRevoked, values, cancellation);
                if (revoked == 0)
                {
                    // The name is not repeated, in case it is the key itself.
                    throw new UserException("no key in use has that name; 'keys list' shows the names");
                }

                Output.Note($"Revoked the key '{values.holder}'.");
            }
        );
        return command;
    }

    private static string CheckedName(string typed)
    {
        var name = typed.Trim();
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new UserException($"a key's name must have 1 to {LongestName} characters, and no control character");
        }

        return name;
    }

    private static string[] Cells(Entry key)
    {
        var created = $"{key.CreatedAt:u} by {key.CreatedBy}";
        var revoked = key.RevokedAt is null ? "-" : $"{key.RevokedAt:u} by {key.RevokedBy}";
        return [key.Name, key.Role, created, revoked];
    }

    private sealed record Entry(
        string Name,
        string Role,
        DateTime CreatedAt,
        string CreatedBy,
        DateTime? RevokedAt,
        string? RevokedBy
    );
}
