using IstPlatform.Modelling;

namespace IstPlatform.Interchange;

/// <summary>Either what a file holds and no faults, or nothing and every fault found.</summary>
public sealed record Checked<T>(T? Value, IReadOnlyList<Fault> Faults)
    where T : class
{
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

internal static class CheckedExtensions
{
    /// <summary>What has been read, unless there are faults.</summary>
    public static Checked<T> Give<T>(this FaultList faults, T? value)
        where T : class => new(faults.Added == 0 ? value : null, faults.InOrder()) { Warnings = faults.Warnings() };
}
