using IstPlatform.Studies;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Server;

/// <summary>How to run a server. It needs a socket, a gRPC port or both.</summary>
public sealed record ServerOptions
{
    /// <summary>Of a PostgreSQL database that exists. The server creates its tables on first use.</summary>
    public required string ConnectionString { get; init; }

    /// <summary>Holds the key that signs seals. The folder and the key are made, for their owner alone, when first needed.</summary>
    public required string KeyFolder { get; init; }

    public required IStudyReader StudyReader { get; init; }

    /// <summary>
    /// A Unix socket that only its owner can open. Callers need no token there, and act as the operating system's user.
    /// A file left at this path is replaced, so the caller must know that no other server uses it.
    /// </summary>
    public string? SocketPath { get; init; }

    /// <summary>A loopback port for gRPC, on which every call needs a token. 0 takes any free port.</summary>
    public int? GrpcPort { get; init; }

    /// <summary>A loopback port for HTTP, which serves <c>/healthz</c>. 0 takes any free port.</summary>
    public int? HttpPort { get; init; }

    /// <summary>How many threads compute.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Starts the silo along with the server. Otherwise the first write starts it, and reads never do.</summary>
    public bool StartSilo { get; init; }

    /// <summary>The least level that is logged, to standard error.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.Warning;
}
