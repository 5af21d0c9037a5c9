using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Host.Web;

namespace HydrantDispatch.Tests.Browser;

[Collection(nameof(ControlRoom))]
public sealed partial class TileTests(ControlRoom room)
{
    [Fact]
    public async Task Each_source_is_in_its_own_tile_and_far_out_only_the_mains_are()
    {
        foreach (
            var (id, lat, lon) in await room.Service.QueryAsync<(string, double, double)>(
                "SELECT id, ST_Y(location::geometry), ST_X(location::geometry) FROM source ORDER BY md5(id) LIMIT 20"
            )
        )
        {
            Assert.Contains(id, await TextAsync(Tile("base", 14, new GeoPoint(lat, lon))), StringComparison.Ordinal);
        }

        var far = await TextAsync(Tile("base", 11, ControlRoom.SampleFire.Location));
        Assert.Contains("mains", far, StringComparison.Ordinal);
        Assert.DoesNotContain("H-0", far, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_cached_tile_changes_with_an_outage()
    {
        var (pipe, lat, lon) = (
            await room.Service.QueryAsync<(string, double, double)>(
                "SELECT id, ST_Y(ST_StartPoint(path)), ST_X(ST_StartPoint(path)) FROM pipe WHERE diameter_mm < 80 ORDER BY 2 LIMIT 1"
            )
        )[0];
        foreach (var open in (bool[])[true, false, true])
        {
            await room.Service.Client.SendAsync(
                Exchanges.PipeStatusChanged,
                new PipeStatusChanged
                {
                    Network = "town",
                    PipeId = pipe,
                    Open = open,
                }
            );
            await room.Service.UntilAsync(
                "EXISTS (SELECT FROM pipe_status WHERE pipe_id = @pipe AND open = @open)",
                new { pipe, open }
            );
            Assert.Equal(
                !open,
                (await TextAsync(Tile("outages", 14, new GeoPoint(lat, lon)))).Contains(pipe, StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public async Task Every_set_is_cut_at_every_zoom_and_nothing_else_is()
    {
        await room.Service.RunAsync("precompute", "--district", "柳原", "--wait");
        foreach (
            var (set, zoom) in TileSet.ByName.Keys.SelectMany(set =>
                Enumerable.Range(0, TileSet.DetailZoom + 1).Select(zoom => (set, zoom))
            )
        )
        {
            var text = await TextAsync(Tile(set, zoom, ControlRoom.SampleFire.Location));
            Assert.True(
                zoom < 10
                    || set is not ("ratings" or "pairs" or "cells")
                    || text.Contains(set, StringComparison.Ordinal),
                $"{set} is empty at zoom {zoom}"
            );
        }

        foreach (var tile in (string[])["roads/0/0/0", "base/15/0/0", "base/1/2/0", "base/1/0/-1", "base/-1/0/0"])
        {
            using var response = await GetAsync($"/v1/tiles/{tile}");
            Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
        }
    }

    [Fact]
    public async Task The_page_is_checked_each_time_and_its_assets_are_kept()
    {
        using var page = await GetAsync("/");
        Assert.True(page.Headers.CacheControl!.NoCache);
        using var again = await GetAsync("/", headers => headers.IfNoneMatch.Add(page.Headers.ETag!));
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);

        var assets = Asset().Matches(await page.Content.ReadAsStringAsync());
        Assert.NotEmpty(assets);
        foreach (var path in assets.Select(match => match.Value))
        {
            using var asset = await GetAsync(path, headers => headers.AcceptEncoding.ParseAdd("br, gzip"));
            Assert.Equal(["gzip"], asset.Content.Headers.ContentEncoding);
            Assert.Equal(TimeSpan.FromDays(365), asset.Headers.CacheControl!.MaxAge);
        }
    }

    [GeneratedRegex("assets/[^\"]+")]
    private static partial Regex Asset();

    private static string Tile(string set, int zoom, GeoPoint place)
    {
        var (x, y) = (
            (place.Lon + 180) / 360,
            (1 - (Math.Asinh(Math.Tan(double.DegreesToRadians(place.Lat))) / Math.PI)) / 2
        );
        return $"/v1/tiles/{set}/{zoom}/{(int)(x * (1 << zoom))}/{(int)(y * (1 << zoom))}";
    }

    /// <summary>A tile holds its layers' names and its features' ids as plain UTF-8.</summary>
    private async Task<string> TextAsync(string path)
    {
        using var response = await GetAsync(path);
        return Encoding.UTF8.GetString(await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync());
    }

    private async Task<HttpResponseMessage> GetAsync(string path, Action<HttpRequestHeaders>? prepare = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path)
        {
            Headers = { Authorization = new("Bearer", room.Key) },
        };
        prepare?.Invoke(request.Headers);
        return await room.Service.Workers[0].Http.SendAsync(request);
    }
}
