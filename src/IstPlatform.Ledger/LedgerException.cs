namespace IstPlatform.Ledger;

public enum LedgerError
{
    InvalidField,
    NotFound,
    ReasonRequired,
    ResultsMissing,
    NewerFormat,
    Damaged,
    Unavailable,
    NotAllowed,
    LimitExceeded,
    AlreadyExists,

    /// <summary>Another writer came first. Read again and decide again.</summary>
    Conflict,
}

/// <summary>A refusal or a failure, worded for a user.</summary>
/// <remarks>It keeps its members in <see cref="Exception.Data"/> and wraps no other exception, so that it can cross silos.</remarks>
public sealed class LedgerException : Exception
{
    public LedgerException(LedgerError error, string message)
        : base(message) => Data[nameof(Error)] = (int)error;

    public LedgerError Error => (LedgerError)(int)Data[nameof(Error)]!;

    /// <summary>The field of the request that is at fault, for <see cref="LedgerError.InvalidField"/>.</summary>
    public string? Field => (string?)Data[nameof(Field)];

    /// <summary>The database gave up waiting for another session's lock. It does not cross silos.</summary>
    internal bool IsBlocked { get; init; }

    public static LedgerException Invalid(string field, string message) =>
        new(LedgerError.InvalidField, message) { Data = { [nameof(Field)] = field } };

    public static LedgerException Newer(string what, int found, int known) => new(LedgerError.NewerFormat,
        $"{what} has format {found}, and release {Release.Version} reads formats up to {known}; use a later release");
}
