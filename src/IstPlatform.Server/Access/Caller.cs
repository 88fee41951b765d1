using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Who is calling. The name is the actor of every event that the call leads to.</summary>
internal sealed record Caller(string Name, bool IsAdmin)
{
    public const int LongestName = 200;

    public static Caller Operator { get; } =
        new(Environment.UserName is { Length: > 0 } name ? name : "local", IsAdmin: true) { IsOperator = true };

    /// <summary>The user who runs the server, on its private socket. No quota binds them.</summary>
    public bool IsOperator { get; init; }

    public static bool IsName(string text) => text.Length is > 0 and <= LongestName && text == text.Trim() && !text.Any(char.IsControl);
}

/// <summary>Marks a connection that came through the socket which only the server's own user can open.</summary>
internal sealed class OwnersConnection
{
    public static OwnersConnection Instance { get; } = new();
}

internal static class CallerExtensions
{
    /// <summary>The caller of a route that needs a credential.</summary>
    public static Caller Caller(this HttpContext context) => Credential.Of(context.User).Caller;
}
