using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Server.Access;

namespace IstPlatform.Cli.Serving;

internal sealed class CreateTokenCommand : IstCommand
{
    private readonly Argument<string> holder;
    private readonly Option<bool> admin;

    public CreateTokenCommand()
        : base("create", "Print a new token, which cannot be shown again. Works on the data folder, also while it is served.")
    {
        holder = AddArgument("NAME", "Who holds it. The ledger names them as the author of what they do.");
        admin = AddOption(Flags.Switch("--admin", "Lets its holder administer the server."));
    }

    public override IReadOnlyList<string> Examples =>
        ["ist token create secretariat --admin", "export IST_TOKEN=$(ist token create analyst --data ./ledger)"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var destination = Destination.Choose(call, local: true);
        if (destination.Database is { } named)
        {
            await NamedDatabase.CheckAsync(named, call.Cancellation);
            return await CreateAsync(call, named);
        }

        var (folder, visit) = await SharedFolder.EnterAsync(destination.DataFolder, _ => true, call.Cancellation);
        using (folder)
        {
            await using (visit)
            {
                await using var postgres = folder is null ? null : await EmbeddedDatabase.StartAsync(folder, call.Cancellation);
                return await CreateAsync(call, postgres?.ConnectionString ?? visit!.Host.ConnectionString);
            }
        }
    }

    private async Task<ExitCode> CreateAsync(Invocation call, string database)
    {
        string token;
        try
        {
            token = await Tokens.CreateAsync(database, call.Value(holder), call.Value(admin), call.Cancellation);
        }
        catch (ArgumentException error)
        {
            throw CommandException.BadInput(error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal));
        }

        call.Out.Answer(() => call.Out.Line(token), ("token", token), ("name", call.Value(holder)), ("admin", call.Value(admin)));
        return ExitCode.Done;
    }
}
