using System.Diagnostics;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Embedded;

namespace IstPlatform.Cli.Connections;

internal static class EmbeddedDatabase
{
    /// <summary>Where there is no PostgreSQL, runs the installer that <c>./ist</c> names.</summary>
    public static async Task InstallAsync(CancellationToken cancellation)
    {
        if (Environment.GetEnvironmentVariable("IST_POSTGRES_INSTALLER") is { Length: > 0 } installer
            && !PostgresInstallation.FindAll().Any())
        {
            using var installing = Process.Start(installer);
            await installing.WaitForExitAsync(cancellation);
            if (installing.ExitCode != 0)
            {
                throw CommandException.Failed("PostgreSQL is not installed. --database or --server would do without it.");
            }
        }
    }

    /// <summary>Starts the folder's database, as <see cref="EmbeddedPostgres.BeginAsync"/> does.</summary>
    public static async Task<EmbeddedPostgres> BeginAsync(DataFolder folder, CancellationToken cancellation)
    {
        await InstallAsync(cancellation);
        if (!DataFolder.HoldsDatabase(folder.Path))
        {
            Messages.Line($"Creating a database in {folder.Path}");
        }

        return await EmbeddedPostgres.BeginAsync(folder, cancellation);
    }
}
