using System.CommandLine;
using System.Net;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Server.Access;

namespace IstPlatform.Cli.Serving;

/// <summary>The options of <c>serve</c> that say who can reach the server, and how much each caller may ask of it.</summary>
internal sealed class AccessFlags
{
    private const string SecretVariable = "IST_OIDC_CLIENT_SECRET";
    private static readonly AccessOptions Usual = new();

    private readonly Option<IPAddress?> listen = Flags.Parsed(
        "--listen", "ADDRESS", "The address of both ports. Default: 127.0.0.1. Any other than loopback needs TLS or a proxy.",
        "an IP address such as 0.0.0.0", text => IPAddress.TryParse(text, out var address) ? address : null);

    private readonly Option<string> certificate = Flags.Text("--tls-certificate", "FILE", "Serve TLS with this PEM certificate and chain.");
    private readonly Option<string> key = Flags.Text("--tls-key", "FILE", "That certificate's PEM private key.");
    private readonly Option<bool> proxy = Flags.Switch("--behind-tls-proxy", "Callers come only through a proxy that provides TLS.");
    private readonly Option<string> issuer = Flags.Text("--oidc-issuer", "URL", "Also accept the JWTs of this OpenID Connect provider.");
    private readonly Option<string> audience = Flags.Text("--oidc-audience", "TEXT", "The audience that those JWTs must have.");
    private readonly Option<string> nameClaim = Flags.Text("--oidc-name-claim", "CLAIM", "The claim that names a caller. Default: sub.");

    private readonly Option<string> clientId = Flags.Text(
        "--oidc-client-id", "ID", $"Let browsers sign in at the provider, as this client. {SecretVariable} holds its secret.");

    private readonly Option<string[]> scopes = Flags.Names("--oidc-scopes", "What that client asks for. Default: profile,email.");

    private readonly Option<string[]?> administrators = Flags.Parsed(
        "--oidc-admin", "CLAIM=VALUE", "Callers with this claim are administrators.", "a claim and its value, such as groups=ist-admins",
        text => text.Split('=', 2) is [{ Length: > 0 }, { Length: > 0 }] parts ? parts : null);

    private readonly Option<int?> requests =
        Flags.Whole("--max-request-rate", $"Requests a second for each caller. Default: {Usual.MostRequestsPerSecond}.", 1, 1_000_000);

    private readonly Option<int?> operations =
        Flags.Whole("--max-operations", $"Running operations for each caller. Default: {Usual.MostOperations}.", 1);

    private readonly Option<int?> work = Flags.Whole("--max-work", $"Fits and projections in one study. Default: {Usual.MostWork}.", 1);

    public AccessFlags(Command command) => Array.ForEach<Option>(
        [listen, certificate, key, proxy, issuer, audience, nameClaim, administrators, clientId, scopes, requests, operations, work],
        command.Add);

    public AccessOptions Read(Invocation call)
    {
        var options = new AccessOptions
        {
            Listen = call.Value(listen) ?? Usual.Listen,
            Tls = ReadTls(call),
            BehindTlsProxy = call.Value(proxy),
            OpenId = ReadOpenId(call),
            MostRequestsPerSecond = call.Value(requests) ?? Usual.MostRequestsPerSecond,
            MostOperations = call.Value(operations) ?? Usual.MostOperations,
            MostWork = call.Value(work) ?? Usual.MostWork,
        };
        try
        {
            options.Validate();
            return options;
        }
        catch (ArgumentException error)
        {
            throw CommandException.BadInput($"{Words.Capital(error.Message)}.");
        }
    }

    private TlsFiles? ReadTls(Invocation call) => (call.Value(certificate), call.Value(key)) switch
    {
        (null, null) => null,
        ({ } chain, { } secret) => new TlsFiles(chain, secret),
        _ => throw CommandException.BadInput("Give --tls-certificate and --tls-key together."),
    };

    private OpenIdOptions? ReadOpenId(Invocation call)
    {
        var (url, intended, claim) = (call.Value(issuer), call.Value(audience), call.Value(nameClaim));
        var admin = call.Value(administrators) is [_, _] given ? given : null;
        var client = ReadClient(call);
        if ((url, intended, claim, admin, client) is (null, null, null, null, null))
        {
            return null;
        }

        var provider = url is not null && intended is not null
            ? new OpenIdOptions(url, intended)
            : throw CommandException.BadInput("An OpenID Connect provider needs both --oidc-issuer and --oidc-audience.");
        return provider with
        {
            NameClaim = claim ?? provider.NameClaim,
            Administrators = admin is null ? null : (admin[0], admin[1]),
            Client = client,
        };
    }

    private OpenIdClient? ReadClient(Invocation call)
    {
        var secret = Environment.GetEnvironmentVariable(SecretVariable) is { Length: > 0 } given ? given : null;
        return (call.Value(clientId), call.Value(scopes)) switch
        {
            (null, [_, ..]) => throw CommandException.BadInput("--oidc-scopes needs --oidc-client-id."),
            (null, _) => null,
            ({ } id, [_, ..] asked) => new OpenIdClient(id, secret) { Scopes = asked },
            ({ } id, _) => new OpenIdClient(id, secret),
        };
    }
}
