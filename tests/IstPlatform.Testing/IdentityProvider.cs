using System.Diagnostics;
using System.Text.Json.Nodes;

namespace IstPlatform.Testing;

/// <summary>The npm package oidc-provider, on loopback, as tests/programs/provider.js sets it up.</summary>
public sealed class IdentityProvider(Process process, string issuer) : IDisposable
{
    public string Issuer => issuer;

    public static async Task<IdentityProvider> StartAsync()
    {
        var process = Process.Start(new ProcessStartInfo("node", [TestPrograms.Script("provider.js", "oidc-provider")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        return new(process, await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(await errors));
    }

    /// <summary>Lets the client <c>ist</c> send browsers back to a server.</summary>
    public Task RegisterAsync(Uri server) => TellAsync($"callback {new Uri(server, "/signin/callback")}");

    /// <summary>Publishes these keys alone, and signs with the first. It starts with one named <c>first</c>.</summary>
    public Task PublishAsync(params string[] keys) => TellAsync($"keys {string.Join(' ', keys)}");

    /// <summary>A JWT for the audience <c>api</c>, whose subject is <c>ist</c>.</summary>
    public async Task<string> TokenAsync()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var form = new StringContent(
            "grant_type=client_credentials&client_id=ist&client_secret=secret&resource=urn:api", null, "application/x-www-form-urlencoded");
        using var answer = await http.PostAsync($"{issuer}/token", form);
        var json = await answer.Content.ReadAsStringAsync();
        return (string?)JsonNode.Parse(json)!["access_token"] ?? throw new InvalidOperationException(json);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private async Task TellAsync(string command)
    {
        await process.StandardInput.WriteLineAsync(command);
        _ = await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException($"The provider ended on '{command}'.");
    }
}
