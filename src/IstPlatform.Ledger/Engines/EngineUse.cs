using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Engines;

public enum TrustReason
{
    ThisBuild,
    Installed,
    Allowed,
    Named,
}

/// <summary>Which engine runs, and why it is trusted.</summary>
/// <param name="Source">The list that has it, or the folder that was named. Null where that is not for the auditor to know.</param>
public sealed record EngineUse(Digest Hash, TrustReason Reason, string? Source = null)
{
    /// <summary>The result names another engine.</summary>
    public bool StandsIn { get; init; }

    /// <summary>A sentence without its full stop.</summary>
    public override string ToString() => $"Engine {Hash} ran{(StandsIn ? " in place of the recorded one" : "")}, and is trusted because "
        + Reason switch
        {
            TrustReason.ThisBuild => "it is this build's own",
            TrustReason.Installed when Source is null => "it was installed on the server",
            TrustReason.Installed => $"it was installed here, as {Source} lists",
            TrustReason.Allowed => "--allow-engine names it",
            _ => $"--engine names its folder, {Source}",
        };
}
