using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>
/// Counts, by address, the requests that are not known to come from a caller, before they cost a query. A credential that was valid
/// when last seen is not counted here, so a flood through a shared proxy does not shut out those who are at work.
/// </summary>
internal sealed class AnonymousRateLimiter(Authenticator authenticator, Sessions sessions, Quotas quotas)
{
    private const int MostRemembered = 100_000;
    private const int NetworkBytes = 8;

    /// <summary>Hashes of credentials. Being here admits nobody: every request is still checked.</summary>
    private readonly ConcurrentDictionary<string, bool> lastValid = new();

    /// <exception cref="Ledger.LedgerException">The address has made too many requests.</exception>
    public void Count(HttpContext context)
    {
        if (context.Features.Get<OwnersConnection>() is null)
        {
            quotas.CountStranger(NetworkOf(context.Connection.RemoteIpAddress));
        }
    }

    /// <inheritdoc cref="Authenticator.IdentifyAsync"/>
    public async Task<Credential> IdentifyAsync(HttpContext context, bool isPage)
    {
        var request = context.Request;
        var offered = Convert.ToHexString(
            Secrets.Hash($"{request.Headers.Authorization}\n{request.Cookies[sessions.CookieName("session")]}"));
        if (!lastValid.ContainsKey(offered))
        {
            Count(context);
        }

        try
        {
            var credential = await authenticator.IdentifyAsync(context, isPage);
            Remember(offered, credential.Caller);
            return credential;
        }
        catch (RpcException)
        {
            lastValid.TryRemove(offered, out _);
            throw;
        }
    }

    /// <summary>One IPv6 subscriber has a whole /64.</summary>
    internal static string NetworkOf(IPAddress? address) => address switch
    {
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4().ToString(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => Convert.ToHexString(address.GetAddressBytes(), 0, NetworkBytes),
        _ => $"{address}",
    };

    private void Remember(string offered, Caller caller)
    {
        // The owner's socket needs no credential, and must not make the lack of one known.
        if (!caller.IsOperator && lastValid.TryAdd(offered, true) && lastValid.Count > MostRemembered)
        {
            lastValid.Clear();
        }
    }
}
