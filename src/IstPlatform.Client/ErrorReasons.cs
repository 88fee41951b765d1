using Google.Rpc;
using Grpc.Core;

namespace IstPlatform.Client;

/// <summary>The stable reasons in the <see cref="ErrorInfo"/> of an error, each with the status code that it comes with.</summary>
public static class ErrorReasons
{
    public const string Domain = "istplatform";

    /// <summary>No reason, but a key of <see cref="ErrorInfo.Metadata"/>: the error was cut to fit in gRPC's trailers.</summary>
    public const string Shortened = "shortened";

    /// <summary>INVALID_ARGUMENT, with <see cref="V1.StudyFaults"/>.</summary>
    public const string StudyFaulty = "STUDY_FAULTY";

    /// <summary>INVALID_ARGUMENT, with <see cref="BadRequest"/>: an unknown trial or variant, or a value out of range.</summary>
    public const string InvalidField = "INVALID_FIELD";

    /// <summary>FAILED_PRECONDITION: the study's files changed and no reason was given.</summary>
    public const string ReasonRequired = "REASON_REQUIRED";

    /// <summary>FAILED_PRECONDITION: another owner's review has the study's name, and nothing shows that it is meant.</summary>
    public const string ReviewRequired = "REVIEW_REQUIRED";

    /// <summary>FAILED_PRECONDITION: the results that the request is about have not been computed.</summary>
    public const string ResultsMissing = "RESULTS_MISSING";

    /// <summary>FAILED_PRECONDITION: a later release wrote what was to be read.</summary>
    public const string NewerFormat = "NEWER_FORMAT";

    /// <summary>ABORTED, with <see cref="V1.StaleBase"/>.</summary>
    public const string StaleBase = "STALE_BASE";

    /// <summary>NOT_FOUND: no such review, revision, operation or result.</summary>
    public const string NotFound = "NOT_FOUND";

    /// <summary>UNAUTHENTICATED.</summary>
    public const string TokenRequired = "TOKEN_REQUIRED";

    /// <summary>PERMISSION_DENIED.</summary>
    public const string NotAllowed = "NOT_ALLOWED";

    /// <summary>RESOURCE_EXHAUSTED: the message names the limit.</summary>
    public const string LimitExceeded = "LIMIT_EXCEEDED";

    /// <summary>ALREADY_EXISTS: the ledger has another history of the review that was to be imported.</summary>
    public const string AlreadyExists = "ALREADY_EXISTS";

    /// <summary>DATA_LOSS: something that the ledger names is missing or altered.</summary>
    public const string LedgerDamaged = "LEDGER_DAMAGED";

    /// <summary>DATA_LOSS: the bundle that was to be imported does not pass verification.</summary>
    public const string BundleDamaged = "BUNDLE_DAMAGED";

    /// <summary>UNAVAILABLE: the database or a silo did not answer. The same request may be sent again.</summary>
    public const string Unavailable = "UNAVAILABLE";

    /// <summary>INTERNAL, in an operation: a computation threw.</summary>
    public const string ComputationFailed = "COMPUTATION_FAILED";

    /// <summary>CANCELLED, in an operation.</summary>
    public const string Cancelled = "CANCELLED";

    /// <summary>ABORTED, in an operation: a newer revision was recorded.</summary>
    public const string Superseded = "SUPERSEDED";

    /// <summary>UNAVAILABLE, in an operation: its server stopped.</summary>
    public const string Interrupted = "INTERRUPTED";

    /// <summary>INTERNAL: a fault of the server.</summary>
    public const string Internal = "INTERNAL";

    /// <summary>The reason of a failed call, or null if the error did not come from a server.</summary>
    public static string? Reason(this RpcException error) => error.GetRpcStatus()?.Reason();

    public static string? Reason(this Google.Rpc.Status status) => status.GetDetail<ErrorInfo>()?.Reason;
}
