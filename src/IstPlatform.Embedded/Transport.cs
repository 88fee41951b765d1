using System.Data.Common;
using System.Diagnostics;

namespace IstPlatform.Embedded;

/// <summary>How a server is started so that it can be reached, and where it then listens.</summary>
internal abstract class Transport
{
    /// <summary>For Npgsql.</summary>
    public abstract string ConnectionString { get; }

    /// <exception cref="EmbeddedDatabaseException">The folder's cluster cannot be reached on this system.</exception>
    public static Transport Of(DataFolder folder) =>
        Loopback.Serves(folder.Cluster) ? new LoopbackTransport(folder)
        : !OperatingSystem.IsWindows() ? new SocketTransport(folder)
        : throw new EmbeddedDatabaseException(
            $"The database in '{folder.Path}' was made on another system. Move it with `ist backup` there and `ist restore` here.");

    public abstract Process Start(PostgresInstallation installation, ServerAccount account, string[] settings);

    /// <summary>Takes the address of a server that is ready, which may be one that a killed owner left.</summary>
    public abstract void Adopt(Postmaster server);

    /// <summary>Whether a process that <see cref="Start"/> gave has ended because the server is ready.</summary>
    public virtual bool SawStart(Process ended) => false;

    /// <summary>Whether another try may succeed, after a server has ended with these words.</summary>
    public virtual bool IsPassing(string failure) => false;

    /// <summary>Removes what the server needed outside its folder.</summary>
    public virtual void CleanUp()
    {
    }

    protected static string ConnectionTo(string? host, int port) =>
        new DbConnectionStringBuilder { ["Host"] = host, ["Port"] = port, ["Username"] = EmbeddedPostgres.User, ["Database"] = "postgres" }
            .ConnectionString;
}
