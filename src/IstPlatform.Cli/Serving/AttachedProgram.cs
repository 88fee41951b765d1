using System.Text.Json.Nodes;
using IstPlatform.Server;

namespace IstPlatform.Cli.Serving;

/// <summary>Serves the program that started this one, as the R and Python packages do to work on a data folder.</summary>
internal static class AttachedProgram
{
    /// <summary>
    /// The token has the name under which the user's own commands act, so both see the same reviews as theirs.
    /// Standard input ends however the program does, so no server is left behind.
    /// </summary>
    public static async Task ServeAsync(IstServer server, string? grpc, string? http, CancellationToken cancellation)
    {
        using var client = server.Connect();
        var token = await client.Admin.CreateTokenAsync(
            new() { Name = IstServer.OperatorName, Admin = true }, cancellationToken: cancellation);
        try
        {
            await Console.Out.WriteLineAsync(new JsonObject { ["grpc"] = grpc, ["http"] = http, ["token"] = token.Secret }.ToJsonString());
            await Console.Out.FlushAsync(cancellation);
            await Console.OpenStandardInput().CopyToAsync(Stream.Null, CancellationToken.None).WaitAsync(cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            await client.Admin.RevokeTokensAsync(new() { NameOrId = token.Id }, cancellationToken: CancellationToken.None);
        }
    }
}
