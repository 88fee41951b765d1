using System.Diagnostics;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Embedded;

namespace IstPlatform.Cli.Connections;

internal static class EmbeddedDatabase
{
    /// <summary>Returns once the folder's database takes connections.</summary>
    public static async Task<EmbeddedPostgres> StartAsync(DataFolder folder, CancellationToken cancellation)
    {
        await PrepareAsync(folder, cancellation);
        return await EmbeddedPostgres.StartAsync(folder, cancellation: cancellation);
    }

    /// <inheritdoc cref="EmbeddedPostgres.BeginAsync"/>
    public static async Task<EmbeddedPostgres> BeginAsync(DataFolder folder, CancellationToken cancellation)
    {
        await PrepareAsync(folder, cancellation);
        return await EmbeddedPostgres.BeginAsync(folder, cancellation);
    }

    /// <summary>Without PostgreSQL, runs the installer that <c>./ist</c> names.</summary>
    private static async Task PrepareAsync(DataFolder folder, CancellationToken cancellation)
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

        if (!DataFolder.HoldsDatabase(folder.Path))
        {
            Messages.Line($"Creating a database in {folder.Path}");
        }
    }
}
