using System.Net;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Access;

public sealed class SessionTests(SharedServer shared)
{
    [Fact]
    public async Task Servers_that_start_together_share_sessions_and_forms_and_each_session_ends_on_all()
    {
        var (database, clock) = (await TestDatabase.CreateAsync(), new FastClock());
        var both = await Task.WhenAll(Enumerable.Range(0, 2)
            .Select(_ => Task.Run(() => StartAsync(database, options => options with { HttpPort = 0, Clock = clock }))));
        await using TestServer one = both[0], two = both[1];
        using Browser leaver = new(one), thief = new(two), stayer = new(two);
        await leaver.SignInAsync(await one.TokenAsync("ann"));
        await stayer.SignInAsync(await one.TokenAsync("bob"));
        thief.Cookies.Add(Copy(leaver));
        Assert.Equal(HttpStatusCode.OK, (await thief.GetAsync("/")).Status);

        var left = await leaver.SendAsync(
            "POST", $"{two.Server.HttpAddress}signout", null, ("X-CSRF-Token", await leaver.ForgeryTokenAsync()));
        Assert.Equal(HttpStatusCode.SeeOther, left.Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await thief.GetAsync("/")).Status);

        clock.Ahead = TimeSpan.FromHours(11.9);
        Assert.Equal(HttpStatusCode.OK, (await stayer.GetAsync($"{one.Server.HttpAddress}")).Status);
        clock.Ahead = TimeSpan.FromHours(12);
        Assert.Equal("/signin?next=%2Fprogress", (await stayer.SendAsync("GET", "/progress", null, ("Accept", "text/html"))).Location);
        Assert.Equal([1L], await one.QueryAsync<long>("select count(*) from ist.browser_keys"));
    }

    [Fact]
    public async Task A_cookie_from_before_a_sign_in_does_not_become_that_callers()
    {
        using Browser first = new(shared.Server), second = new(shared.Server);
        await first.SignInAsync(await shared.Server.TokenAsync("planter"));
        second.Cookies.Add(Copy(first));

        await second.SignInAsync(await shared.Server.TokenAsync("latecomer"));

        Assert.Contains("latecomer", (await second.GetAsync("/")).Text);
        Assert.Contains("planter", (await first.GetAsync("/")).Text);
    }

    [Fact]
    public async Task An_unreadable_cookie_is_no_session_and_an_open_route_ignores_a_bad_token()
    {
        using Browser stale = new(shared.Server), stranger = new(shared.Server, "wrong");
        stale.Cookies.SetCookies(shared.Server.Server.HttpAddress!, "ist_session=old, ist_signin=old");

        Assert.Equal(HttpStatusCode.Unauthorized, (await stale.GetAsync("/")).Status);
        Assert.Equal(HttpStatusCode.SeeOther, (await stale.SignInAsync(await shared.Server.TokenAsync("returner"))).Status);
        Assert.Equal(HttpStatusCode.OK, (await stranger.GetAsync("/openapi.json")).Status);
        Assert.Equal(HttpStatusCode.NotFound, (await stranger.GetAsync("/nothing")).Status);
    }

    private static Cookie Copy(Browser browser) =>
        new("ist_session", browser.Cookies.GetAllCookies()["ist_session"]!.Value, "/", "127.0.0.1");
}
