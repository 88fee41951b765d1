using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;

namespace IstPlatform.Cli.Serving;

/// <summary>The options of <c>serve</c> that make its silo one of several.</summary>
internal sealed class ClusterFlags
{
    private const int UsualPort = 11111;

    private readonly Option<bool> cluster = Flags.Switch("--cluster", "Share work with the other silos on the same --database.");

    private readonly Option<string> address = Flags.Text(
        "--silo-address", "ADDRESS", "Where the other silos reach this one: an IP address or a name of this machine. Default: 127.0.0.1.");

    private readonly Option<int?> port = Flags.Whole(
        "--silo-port", $"For the other silos. Default: {UsualPort}; 0 takes any free port.", 0, 65535);

    public ClusterFlags(Command command) => Array.ForEach<Option>([cluster, address, port], command.Add);

    /// <summary>Null for a silo on its own.</summary>
    public IPEndPoint? Read(Invocation call, Destination destination)
    {
        if (!call.Value(cluster))
        {
            return call.Value(address) is null && call.Value(port) is null
                ? null
                : throw CommandException.BadInput("--silo-address and --silo-port go with --cluster.");
        }

        return destination.Database is null
            ? throw CommandException.BadInput("The silos of a cluster share one PostgreSQL: name it with --database or IST_DATABASE.")
            : new IPEndPoint(call.Value(address) is { } text ? Resolve(text) : IPAddress.Loopback, call.Value(port) ?? UsualPort);
    }

    private static IPAddress Resolve(string text)
    {
        try
        {
            return Dns.GetHostAddresses(text).MinBy(found => found.AddressFamily != AddressFamily.InterNetwork)
                ?? throw new SocketException((int)SocketError.NoData);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw CommandException.BadInput(
                $"--silo-address must be one address at which other silos can reach this machine, not '{text}'.");
        }
    }
}
