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
internal sealed class AnonymousRateLimiter(AccessOptions options, Quotas quotas)
{
    private const int MostRemembered = 100_000;
    private const int NetworkBytes = 8;

    /// <summary>Hashes of credentials. Being here admits nobody: every request is still checked.</summary>
    private readonly ConcurrentDictionary<string, bool> lastValid = new();

    /// <summary>Comes before authentication.</summary>
    /// <exception cref="Ledger.LedgerException">The address has made too many requests.</exception>
    public async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        if (!context.IsFromOwner() && (context.IsOpenToAll() || !lastValid.ContainsKey(Offered(context))))
        {
            quotas.CountStranger(NetworkOf(context.Connection.RemoteIpAddress));
        }

        try
        {
            await next(context);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.Unauthenticated)
        {
            lastValid.TryRemove(Offered(context), out _);
            throw;
        }
    }

    /// <summary>Counts the request of a caller who has been admitted, and remembers their credential.</summary>
    /// <exception cref="Ledger.LedgerException">The caller has made too many requests.</exception>
    public void CountKnown(HttpContext context, Caller caller)
    {
        // The owner's socket needs no credential, and must not make the lack of one known.
        if (!caller.IsOperator && lastValid.TryAdd(Offered(context), true) && lastValid.Count > MostRemembered)
        {
            lastValid.Clear();
        }

        quotas.CountRequest(caller);
    }

    /// <summary>One IPv6 subscriber has a whole /64.</summary>
    internal static string NetworkOf(IPAddress? address) => address switch
    {
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4().ToString(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => Convert.ToHexString(address.GetAddressBytes(), 0, NetworkBytes),
        _ => $"{address}",
    };

    private string Offered(HttpContext context) => Convert.ToHexString(
        Secrets.Hash($"{context.Request.Headers.Authorization}\n{context.Request.Cookies[options.CookieName("session")]}"));
}
