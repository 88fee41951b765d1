using System.Globalization;
using System.Security.Claims;

namespace IstPlatform.Server.Access;

/// <summary>What proved who a caller is, and for how long it does. ASP.NET Core carries it as claims.</summary>
internal sealed record Credential(Caller Caller)
{
    /// <summary>The hash of one of this server's tokens, or empty.</summary>
    public byte[] Token { get; init; } = [];

    /// <summary>The thumbprint of the provider's key that signed the JWT, or empty.</summary>
    public byte[] ProviderKey { get; init; } = [];

    public DateTimeOffset? Expires { get; init; }

    public static Credential Of(ClaimsPrincipal user) =>
        new(new Caller(user.Identity!.Name!, user.IsInRole("administrator")) { IsOperator = user.IsInRole("operator") })
        {
            Token = Convert.FromHexString(user.FindFirstValue("token")!),
            ProviderKey = Convert.FromHexString(user.FindFirstValue("provider_key")!),
            Expires = user.FindFirstValue("expires") is { Length: > 0 } time
                ? DateTimeOffset.Parse(time, CultureInfo.InvariantCulture)
                : null,
        };

    public ClaimsPrincipal ToPrincipal(string scheme) => new(new ClaimsIdentity(
        [
            new(ClaimTypes.Name, Caller.Name),
            new(ClaimTypes.Role, Caller.IsAdmin ? "administrator" : "user"),
            new(ClaimTypes.Role, Caller.IsOperator ? "operator" : "guest"),
            new("token", Convert.ToHexString(Token)),
            new("provider_key", Convert.ToHexString(ProviderKey)),
            new("expires", Expires?.ToString("O", CultureInfo.InvariantCulture) ?? ""),
        ],
        scheme));
}
