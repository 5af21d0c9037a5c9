using Dapper;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Database;
using Microsoft.Extensions.Configuration;

namespace HydrantDispatch.Tests.Upgrade;

/// <summary>No release has asked for a database in UTF-8, so every migration must run in the others too.</summary>
public sealed class DatabaseEncodingTests
{
    [Theory]
    [InlineData("LATIN1", "Am Löschteich 3", "amlöschteich3")]
    [InlineData("EUC_JP", "柳原 五丁目", "柳原五丁目")]
    [InlineData("UTF8", "Hauptstraße ３", "hauptstrasse3")]
    [InlineData("UTF8", "北十丁目2番地の3", "北10-2-3")]
    [InlineData("UTF8", "北十二丁目2番3号", "北12-2-3")]
    [InlineData("UTF8", "北二十一丁目2番", "北21-2")]
    public async Task The_schema_is_made_and_an_address_can_be_searched(
        string encoding,
        string address,
        string expected
    )
    {
        await using var database = await TestDatabase.CreateInAsync(encoding);
        var settings = new ConfigurationBuilder()
            .AddInMemoryCollection([new("ConnectionStrings:Postgres", database.ConnectionString)])
            .Build();

        await using var pool = await Postgres.OpenAsync(settings, default);
        await using var connection = await pool.OpenConnectionAsync();
        var searched = await connection.QuerySingleAsync<string>(
            "SELECT coalesce(with_dashes(searchable(@address)), searchable(@address))",
            new { address }
        );

        Assert.Equal(expected, searched);
    }
}
