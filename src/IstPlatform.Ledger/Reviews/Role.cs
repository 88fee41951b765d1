namespace IstPlatform.Ledger.Reviews;

/// <summary>What someone may do with a review. Each role includes those before it. The numbers are stored.</summary>
public enum Role
{
    /// <summary>Reads, plans, explains, replays, verifies and exports.</summary>
    Reader = 0,

    /// <summary>Records revisions, and starts and cancels work.</summary>
    Contributor = 1,

    /// <summary>Records the committee's acts, and grants roles.</summary>
    Steward = 2,
}
