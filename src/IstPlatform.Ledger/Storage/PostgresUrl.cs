using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>Reads a connection URL as libpq does, which <see cref="Uri"/> cannot: it may have several hosts, or none.</summary>
/// <remarks>See "Connection Strings" in PostgreSQL's manual. No message repeats a value, which may be a password.</remarks>
public static partial class PostgresUrl
{
    private const int LongestTimeout = 1024;

    /// <summary>The parameters that Npgsql has under another name, and whose values mean the same.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    public static bool IsUrl(string text) =>
        text.StartsWith("postgresql://", StringComparison.Ordinal) || text.StartsWith("postgres://", StringComparison.Ordinal);

    /// <exception cref="LedgerException">It is malformed, or a parameter is not supported or has a value that is not.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        var parameters = ParametersOf(url);
        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var (name, value) in parameters.Where(each => each.Value.Length > 0))
        {
            try
            {
                Set(settings, name, value);
            }
            catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
            {
                throw Refusal($"the value of its parameter '{name}' is not supported");
            }
        }

        var places = PlacesOf(parameters);
        SetHosts(settings, places);
        SetTrust(settings, parameters.GetValueOrDefault("sslrootcert", ""), parameters.ContainsKey("sslmode"));

        // libpq ignores TLS on a socket. Npgsql has one mode for all hosts, so it must stay if any of them is on the network.
        if (settings.SslMode >= SslMode.Require && places.TrueForAll(place => place.Host[0] is '/' or '@'))
        {
            (settings.SslMode, settings.SslNegotiation) = (SslMode.Disable, SslNegotiation.Postgres);
        }

        return settings;
    }

    private static LedgerException Refusal(string cause) =>
        LedgerException.Invalid("database", $"the database's URL cannot be used: {cause}");

    /// <summary>Each part of the URL is short for a parameter, and one in the query overrides it.</summary>
    private static Dictionary<string, string> ParametersOf(string url)
    {
        var parts = Grammar().Match(url) is { Success: true } match ? match.Groups : throw Refusal(
            "write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE?NAME=VALUE, with any @, / or % within a part percent-encoded");
        var parameters = "user password dbname host port".Split(' ').ToDictionary(
            name => name, name => string.Join(',', parts[name].Captures.Select(each => Uri.UnescapeDataString(each.Value))));
        foreach (var pair in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('=', 2)))
        {
            // In libpq a plus is itself. Release 0.1.0 read it as a space, which options and Npgsql's own names need.
            var name = Uri.UnescapeDataString(pair[0].Replace('+', ' '));
            parameters[name] = pair is [_, var value]
                ? Uri.UnescapeDataString(Renamed.ContainsKey(name) || name is "host" or "sslrootcert" ? value : value.Replace('+', ' '))
                : throw Refusal("a parameter has no '='");
        }

        return parameters;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name, value)
        {
            case ("host" or "port" or "sslrootcert", _) or ("client_encoding", "auto" or "UTF8" or "utf8" or "UTF-8" or "utf-8"):
                break;
            case ("sslmode", _):
                settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case ("ssl", "true"):
                settings.SslMode = SslMode.Require;
                break;
            case ("connect_timeout", _):
                settings.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeout);
                break;
            case ("fallback_application_name", _):
                settings.ApplicationName ??= value;
                break;
            case ("keepalives", _):
                settings.TcpKeepAlive = int.Parse(value, CultureInfo.InvariantCulture) != 0;
                break;
            case ("require_auth", _):
                settings.RequireAuth = "Password MD5 GSS SSPI ScramSHA256 None".Split(' ').Aggregate(
                    value.Replace("-", "", StringComparison.Ordinal),
                    (methods, method) => methods.Replace(method, method, StringComparison.OrdinalIgnoreCase));
                break;
            case ("target_session_attrs", _):
                settings.TargetSessionAttributes = value;
                break;
            case ("load_balance_hosts", "random" or "disable"):
                settings.LoadBalanceHosts = value == "random";
                break;
            case ("client_encoding" or "ssl" or "load_balance_hosts", _):
                throw new FormatException();
            default:
                var known = Renamed.GetValueOrDefault(name, name);
                settings[settings.ContainsKey(known) ? known : throw Refusal($"its parameter '{name}' is not supported")] = value;
                break;
        }
    }

    private static List<(string Host, int Port)> PlacesOf(Dictionary<string, string> parameters)
    {
        var (hosts, ports) = (parameters["host"].Split(','), parameters["port"].Split(','));
        if (hosts is [""])
        {
            hosts = (Environment.GetEnvironmentVariable("PGHOST") ?? "").Split(',');
            ports = ports is [""] ? (Environment.GetEnvironmentVariable("PGPORT") ?? "").Split(',') : ports;
        }

        return ports.Length == 1 || ports.Length == hosts.Length
            ? [.. hosts.Select((host, index) => PlaceOf(host, ports[index % ports.Length]))]
            : throw Refusal($"it has {hosts.Length} hosts and {ports.Length} ports");
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, List<(string Host, int Port)> places)
    {
        if (places is [var only] && settings.TargetSessionAttributes is null or "any")
        {
            (settings.Host, settings.Port) = only;
            return;
        }

        // Npgsql looks at a session's attributes only where it has a choice, so a lone host is given twice.
        settings.Host = string.Join(',', (places.Count == 1 ? [.. places, .. places] : places)
            .Select(each => each.Host.Contains(':') && each.Host[0] != '/' ? $"[{each.Host}]:{each.Port}" : $"{each.Host}:{each.Port}"));
    }

    /// <summary>With no host it is the socket of the local server, where Debian or PostgreSQL's own build puts that.</summary>
    private static (string Host, int Port) PlaceOf(string host, string port)
    {
        var number = port.Length == 0 ? 5432
            : ushort.TryParse(port, CultureInfo.InvariantCulture, out var given) && given > 0 ? given
            : throw Refusal("a port is not a number from 1 to 65535");
        return (host.Length > 0 ? host : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql" : "/tmp", number);
    }

    /// <summary>Under <c>require</c> libpq checks the server's certificate if it is given an authority, whereas Npgsql would not.</summary>
    private static void SetTrust(NpgsqlConnectionStringBuilder settings, string authority, bool hasMode)
    {
        if (authority == "system")
        {
            settings.SslMode = !hasMode || settings.SslMode == SslMode.VerifyFull
                ? SslMode.VerifyFull
                : throw Refusal("sslrootcert=system needs sslmode=verify-full");
        }
        else if (authority.Length > 0)
        {
            settings.RootCertificate = authority;
            settings.SslMode = settings.SslMode == SslMode.Require ? SslMode.VerifyCA : settings.SslMode;
        }
    }

    [GeneratedRegex("""
        ^postgres(ql)?://
        ((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?
        ((\[(?<host>[^\]]+)\]|(?<host>[^:@/?,\[]*))(:(?<port>[^@/?,]*)|(?<port>))(,(?=[^/?])|(?=[/?]|\z)))+?
        (/(?<dbname>[^?]*))?
        (\?(?<query>.*))?\z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Grammar();
}
