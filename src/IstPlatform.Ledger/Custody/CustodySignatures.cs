using System.Text;
using System.Text.RegularExpressions;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;

namespace IstPlatform.Ledger.Custody;

/// <summary>Signs events of custody with the key that signs seals, and checks them.</summary>
public static partial class CustodySignatures
{
    /// <summary>Chains events on to a stream of custody, each with its signature.</summary>
    public static List<RecordedEvent> ChainSigned(
        this StreamHistory<CustodyState> history, IEnumerable<LedgerEvent> events, Provenance by, DateTime now, SigningKey key)
    {
        var chain = new List<RecordedEvent>();
        foreach (var data in events.Cast<CustodyEvent>().Select(each => each with { PublicKey = key.PublicKey, Signature = null }))
        {
            var unsigned = history.Chain([data], by, now).Single();
            chain.AddRange(history.Chain([data with { Signature = key.Sign(unsigned.Bytes) }], by, now));
            history = history.After(chain[^1]);
        }

        return chain;
    }

    internal static bool IsGenuine(RecordedEvent recorded) =>
        recorded.Data is CustodyEvent { PublicKey: { } key, Signature: { } signature } && SigningKey.Verifies(
            key, Encoding.UTF8.GetBytes(SignatureMember().Replace(Encoding.UTF8.GetString(recorded.Bytes), "", 1)), signature);

    /// <summary>No text of a user's can match, as a quotation mark within a string is escaped.</summary>
    [GeneratedRegex(",\"signature\":\"[^\"]*\"")]
    private static partial Regex SignatureMember();
}
