using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests.Cluster;

public sealed class ProxyTests
{
    private static readonly string[] Run = ["run", "single-stock", "--trials", "T1-D1", "--variants", "CLA-0.72", "--replicates", "1"];

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Behind_nginx_errors_keep_their_causes_and_the_shipped_configuration_carries_a_large_study_and_a_sign_in()
    {
        var program = TestPrograms.OnPath("nginx");
        using var provider = await IdentityProvider.StartAsync();
        using var certificate = new TestCertificate();
        using var here = await Workspace.WithDatabaseAsync();
        Served.SpareTheCompiler(here);
        here.Variables["IST_OIDC_CLIENT_SECRET"] = "secret";
        await using var server = await Served.StartAsync(here, "--behind-tls-proxy", "--oidc-issuer", provider.Issuer,
            "--oidc-audience", "api", "--oidc-client-id", "ist", "--oidc-scopes", "email", "--oidc-name-claim", "email");
        using var nginx = await Nginx.StartAsync(program, server, certificate);
        here.Variables["IST_TOKEN"] = File.ReadAllText(here["data/admin-token"]);
        here.Variables["SSL_CERT_FILE"] = certificate.ChainFile;
        string[] plain = ["--server", $"{nginx.Plain}"];
        var study = Path.Combine(here.Copy("single-stock"), "study.yaml");
        var sound = File.ReadAllText(study);

        File.AppendAllLines(study, Enumerable.Range(1, 50).Select(number => $"größe_{number}: 1"));
        Assert.Equal(50, Regex.Count((await here.IstAsync([.. Run, .. plain])).With(2).Errors, @"study\.yaml:\d+"));
        Assert.Contains("cannot reach the server", (await here.IstAsync(["token", "list", .. plain])).With(1).Errors);

        File.WriteAllText(study, sound);
        File.WriteAllLines(here["single-stock/notes.txt"], Enumerable.Repeat(new string('x', 99), 20_000));
        Assert.Contains("client_max_body_size", (await here.IstAsync([.. Run, .. plain])).With(1).Errors);
        (await here.IstAsync([.. Run, "--server", $"{nginx.Shipped}"])).With(0);

        await provider.RegisterAsync(nginx.Shipped);
        var handler = certificate.Trusting();
        handler.AllowAutoRedirect = false;
        using var browser = new HttpClient(handler);
        var address = new Uri(nginx.Shipped, "/signin/provider");

        // To the provider, to its form, back to the provider, to the callback, and home.
        for (var step = 0; step < 5; step++)
        {
            using var form = new FormUrlEncodedContent([new("login", "ann")]);
            using var answer = await (step == 2 ? browser.PostAsync(address, form, Stop) : browser.GetAsync(address, Stop));
            address = new Uri(address, answer.Headers.Location!);
        }

        Assert.Equal(nginx.Shipped, address);
        Assert.Contains("oidc:ann@lab.example", await browser.GetStringAsync(address, Stop));
    }
}
