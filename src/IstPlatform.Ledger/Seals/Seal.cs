using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Seals;

/// <param name="Digest">The hash of the event.</param>
public sealed record Seal(RevisionSealed Sealed, Digest Digest, Stamp Stamp)
{
    /// <summary>The first 128 bits, for a meeting's minutes.</summary>
    public string Code => Digest.ToString()[..32];

    public string KeyId => SigningKey.IdOf(Sealed.PublicKey);
}

/// <summary>The last event of a stream.</summary>
public sealed record StreamHead(string Stream, long Version, Digest Head);
