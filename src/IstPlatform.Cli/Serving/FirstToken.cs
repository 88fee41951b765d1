using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Ledger;
using IstPlatform.Server.Access;

namespace IstPlatform.Cli.Serving;

/// <summary>The token of a ledger's first administrator, made when it is first served. It goes to a file, since logs travel.</summary>
internal static class FirstToken
{
    private const string FileName = "admin-token";

    public static async Task MakeIfNoneAsync(string database, Destination destination, CancellationToken cancellation)
    {
        if (await Tokens.CreateFirstAsync(database, cancellation) is not { } token)
        {
            return;
        }

        var path = Path.Combine(destination.DataFolder, FileName);
        try
        {
            WriteForOwner(path, token);
            Messages.Line($"Every call needs a token. The first administrator's is in {path}; `ist token create NAME` makes others.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Messages.Line($"Every call needs a token. {path} cannot be written, so here is the first administrator's: {token}");
        }
    }

    private static void WriteForOwner(string path, string token)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(path);
        using var file = new StreamWriter(PrivateFiles.Open(path, FileMode.CreateNew, FileAccess.Write));
        file.Write($"{token}\n");
    }
}
