using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Documents;

/// <summary>Where things lead: within one file, or to other pages of a server. Null stands for no link.</summary>
public sealed record Addresses
{
    public Func<string, string?> Result { get; init; } = _ => null;

    public Func<string, string?> Trial { get; init; } = _ => null;

    /// <summary>Takes a figure's name, and gives the address of its files without their extension.</summary>
    public Func<string, string?> Figure { get; init; } = _ => null;

    /// <summary>Ends the address of a file.</summary>
    public string Query { get; init; } = "";

    public Func<string, Style?> Variant { get; init; } = _ => null;
}
