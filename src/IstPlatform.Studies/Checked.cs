namespace IstPlatform.Studies;

/// <summary>Either what a file holds and no faults, or nothing and every fault found.</summary>
public sealed record Checked<T>(T? Value, IReadOnlyList<Fault> Faults)
    where T : class
{
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
