using System.CommandLine;

namespace IstPlatform.Cli.Serving;

/// <summary>The commands that run and administer a server.</summary>
internal static class ServingCommands
{
    public static Command[] All =>
    [
        new ServeCommand(),
        new("token", "Manage the tokens that admit people to a server.")
        {
            new CreateTokenCommand(), new ListTokensCommand(), new RevokeTokenCommand(),
        },
        new GrantCommand(),
        new GrantsCommand(),
    ];
}
