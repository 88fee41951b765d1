using System.Net;
using System.Text.RegularExpressions;

namespace IstPlatform.Server.Tests.Access;

internal sealed record Page(HttpStatusCode Status, string Text, string? Location = null, string[]? Cookies = null);

/// <summary>Makes HTTP requests, keeping cookies and following no redirection.</summary>
internal sealed partial class Browser : IDisposable
{
    private readonly CookieContainer cookies = new();
    private readonly HttpClient http;

    public Browser(TestServer server, string? bearer = null) =>
        http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false, CookieContainer = cookies })
        {
            BaseAddress = server.Server.HttpAddress,
            DefaultRequestHeaders = { Authorization = bearer is null ? null : new("Bearer", bearer) },
        };

    /// <summary>What the server's own pages would put in their forms.</summary>
    public async Task<string> ForgeryTokenAsync() => HiddenToken().Match((await GetAsync("/")).Text).Groups[1].Value;

    public CookieContainer Cookies => cookies;

    public static FormUrlEncodedContent Form(params (string Name, string Value)[] fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, field.Value)));

    public Task<Page> GetAsync(string path) => SendAsync("GET", path);

    public Task<Page> PostJsonAsync(string path, string json) => SendAsync("POST", path, new StringContent(json, null, "application/json"));

    public async Task<Page> SignInAsync(string token, string next = "/")
    {
        var csrf = HiddenToken().Match((await GetAsync("/signin")).Text).Groups[1].Value;
        return await SendAsync("POST", "/signin", Form(("csrf", csrf), ("token", token), ("next", next)));
    }

    public async Task<Page> SendAsync(string method, string path, HttpContent? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Content = body };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await http.SendAsync(request, TestServer.Stop);
        return new Page(response.StatusCode, await response.Content.ReadAsStringAsync(TestServer.Stop),
            response.Headers.Location?.OriginalString,
            response.Headers.TryGetValues("Set-Cookie", out var set) ? [.. set] : []);
    }

    public void Dispose() => http.Dispose();

    [GeneratedRegex("name=\"csrf\" value=\"([\\w-]+)\"")]
    private static partial Regex HiddenToken();
}
