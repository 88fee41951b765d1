using System.Collections;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Planning;

/// <summary>A set of replicates for each conditioning or projection, at one bit a replicate.</summary>
internal sealed class ReplicateNumbers
{
    private readonly Dictionary<Digest, BitArray> families = [];

    /// <returns>How many of them are new.</returns>
    public int Add(Digest family, IEnumerable<int> replicates)
    {
        var (bits, added) = (families.GetValueOrDefault(family), 0);
        foreach (var replicate in replicates)
        {
            bits ??= families[family] = new BitArray(0);
            if (replicate >= bits.Length)
            {
                bits.Length = (2 * replicate) + 1;
            }

            added += bits[replicate] ? 0 : 1;
            bits[replicate] = true;
        }

        return added;
    }

    /// <summary>Those of some replicates that are not in the set.</summary>
    public IEnumerable<int> Lacking(Digest family, IEnumerable<int> replicates) => families.GetValueOrDefault(family) is { } bits
        ? replicates.Where(replicate => replicate >= bits.Length || !bits[replicate])
        : replicates;
}
