using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace IstPlatform.Server.Access;

/// <summary>Who is calling. The name is the actor of every event that the call leads to.</summary>
internal sealed record Caller(string Name, bool IsAdmin)
{
    public const int LongestName = 200;

    /// <summary>The user who runs the server, on its private socket. No quota binds them.</summary>
    public bool IsOperator { get; init; }

    public static bool IsName(string text) => text.Length is > 0 and <= LongestName && text == text.Trim() && !text.Any(char.IsControl);
}

/// <summary>What proved who a caller is, and for how long it does.</summary>
/// <param name="Token">The hash of one of this server's tokens, or null for a provider's.</param>
internal sealed record Credential(Caller Caller, byte[]? Token = null, DateTimeOffset? Expires = null);

/// <summary>Marks a connection that came through the socket which only the server's own user can open.</summary>
internal sealed class OwnersConnection
{
    public static OwnersConnection Instance { get; } = new();
}

internal static class CallerExtensions
{
    /// <summary>The caller whom the <see cref="Gate"/> admitted.</summary>
    public static Caller Caller(this HttpContext context) => context.Features.GetRequiredFeature<Caller>();

    /// <summary>What a form of a signed-in browser must send as its field <c>csrf</c>. Empty for other callers, who need none.</summary>
    public static string ForgeryToken(this HttpContext context) => context.Features.Get<BrowserSession>()?.ForgeryToken ?? "";
}
