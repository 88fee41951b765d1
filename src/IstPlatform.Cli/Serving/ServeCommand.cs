using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Reports;
using IstPlatform.Cli.Studies;
using IstPlatform.Embedded;
using IstPlatform.Server.Hosting;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Cli.Serving;

internal sealed class ServeCommand : IstCommand
{
    private const int UsualGrpcPort = 5080;
    private const int UsualHttpPort = 5081;

    private readonly Option<int?> grpcPort;
    private readonly Option<int?> httpPort;
    private readonly Option<int?> workers;
    private readonly Option<int?> longest;
    private readonly Option<bool> open;
    private readonly Option<bool> attached;
    private readonly AccessFlags access;
    private readonly ClusterFlags cluster;

    public ServeCommand()
        : base("serve", "Serve the ledger, by default on this machine's loopback address, until Ctrl-C.")
    {
        grpcPort = AddOption(Flags.Whole("--grpc-port", $"The port for gRPC. Default: {UsualGrpcPort}; 0 takes a free one.", 0, 65535));
        httpPort = AddOption(Flags.Whole("--http-port", $"The port for pages. Default: {UsualHttpPort}; 0 takes a free one.", 0, 65535));
        workers = AddOption(Flags.Workers());
        longest = AddOption(Flags.Whole("--max-computation-seconds", "Limits each fit, projection or step. Default: no limit.", 1));
        open = AddOption(Flags.Switch("--open", "Open the web pages in your browser, signed in."));
        attached = AddOption(Flags.Switch(
            "--attached", "For a program that starts this one: print a line of JSON with a token, and stop when standard input ends."));
        access = new AccessFlags(this);
        cluster = new ClusterFlags(this);
    }

    public override IReadOnlyList<string> Examples => ["ist serve", "ist serve --data ./ledger --grpc-port 7000 --http-port 7001"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var admission = access.Read(call);
        var destination = Destination.Choose(call, local: true);
        var siloAddress = cluster.Read(call, destination);
        DataFolder? folder = null;
        if (destination.Database is null)
        {
            (folder, var visit) = await SharedFolder.EnterAsync(destination.DataFolder, host => host.Serving, call.Cancellation);
            await using (visit)
            {
                if (visit is not null)
                {
                    throw CommandException.BadInput($"'{destination.DataFolder}' is already served, by process {visit.Host.ProcessId}.");
                }
            }
        }

        await using var own = await OwnServer.StartAsync(
            destination,
            folder,
            options => options with
            {
                GrpcPort = call.Value(grpcPort) ?? UsualGrpcPort,
                HttpPort = call.Value(httpPort) ?? UsualHttpPort,
                Workers = call.Value(workers) ?? options.Workers,
                LongestComputation = call.Value(longest) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
                Templates = new([.. Templates.Names.OrderBy(name => name != "starter")], Templates.Read, Interchange.ExcelStudy.From),
                Access = admission,
                SiloAddress = siloAddress,
                StartSilo = true,
                LogLevel = call.Verbose ? LogLevel.Information : LogLevel.Warning,
            },
            call.Cancellation);
        await FirstToken.MakeIfNoneAsync(own.ConnectionString, destination, call.Cancellation);
        await own.Server.WhenSiloRunsAsync(call.Cancellation);
        var (grpc, http) = (Spell(own.Server.GrpcAddress), Spell(own.Server.HttpAddress));
        if (call.Value(attached))
        {
            await AttachedProgram.ServeAsync(own.Server, grpc, http, call.Cancellation);
            return ExitCode.Done;
        }

        call.Out.Answer(
            () =>
            {
                call.Out.Line($"gRPC  {grpc}");
                call.Out.Line($"HTTP  {http}");
            },
            ("grpc", grpc), ("http", http));
        Messages.Line("Serving until Ctrl-C.");
        if (call.Value(open))
        {
            Browser.Open(own.Server.SignInLink());
        }

        await Task.Delay(Timeout.Infinite, call.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Messages.Line("Stopping. Finished work is kept.");
        return ExitCode.Done;

        static string? Spell(Uri? address) => address?.GetLeftPart(UriPartial.Authority);
    }
}
