using System.Reflection;
using IstPlatform.Grains.Procedures;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains;

/// <param name="Models">Assemblies that declare kinds of computation, beside the built-in models.</param>
/// <param name="KeyFolder">Holds the key that signs seals.</param>
/// <param name="Traced">Whether grain calls carry traces, which costs time whether or not anyone listens.</param>
/// <param name="Cluster">Null for a silo on its own, which opens no port.</param>
public sealed record SiloSettings(
    int Workers, IReadOnlyList<Assembly> Models, string KeyFolder, ILoggerFactory Logging, TimeProvider Clock, bool Traced, LoopbackCluster? Cluster)
{
    /// <summary>The clients that answer for outside procedures.</summary>
    public Desks Desks { get; init; } = new();
}

/// <summary>Several silos on one machine. The primary keeps the list of members in its memory.</summary>
public sealed record LoopbackCluster(int SiloPort, int PrimaryPort);
