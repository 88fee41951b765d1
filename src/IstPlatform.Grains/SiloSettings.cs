using System.Net;
using IstPlatform.Grains.Procedures;
using IstPlatform.Ledger.Engines;
using IstPlatform.Studies;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains;

/// <param name="Studies">Its assembly may declare kinds of computation, beside the built-in models.</param>
/// <param name="KeyFolder">Holds the key that signs seals.</param>
public sealed record SiloSettings(int Workers, IStudyReader Studies, string KeyFolder, ILoggerFactory Logging, TimeProvider Clock)
{
    /// <summary>Whether grain calls carry traces, which costs time whether or not anyone listens.</summary>
    public bool Traced { get; init; }

    /// <summary>The most time on workers that one computation may have. Null for no limit.</summary>
    public TimeSpan? LongestComputation { get; init; }

    /// <summary>Where the other silos on the database reach this one. Null for a silo on its own, which opens no port.</summary>
    public IPEndPoint? Address { get; init; }

    /// <summary>A silo refuses to join a cluster of another release.</summary>
    public string Release { get; init; } = Ledger.Release.Version;

    /// <summary>Gains each engine that this silo computes with.</summary>
    public EngineTrust Trust { get; init; } = EngineTrust.Local;

    /// <summary>The clients that answer for outside procedures.</summary>
    public ProcedureClients ProcedureClients { get; init; } = new();
}
