using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Audit;

/// <summary>Sets every recomputed fit, projection and step against the one on record, which it reads once.</summary>
internal sealed class UpstreamCheck(ReviewRecord record)
{
    private readonly Dictionary<(Digest Key, int Replicate), Digest?> recorded = [];

    /// <summary>The first of the outputs that is not as recorded, in words; null if all are.</summary>
    public async Task<string?> FirstDifferenceAsync(IEnumerable<HashedOutputs> upstream)
    {
        foreach (var (name, hashes) in upstream)
        {
            var members = name.Form == OutputForm.Step ? [0] : name.Replicates;
            if (Array.FindAll(members, each => !recorded.ContainsKey((name.Key, each))) is [_, ..] unread)
            {
                foreach (var (member, hash) in unread.Zip(await record.HashesAsync(name with { Replicates = unread })))
                {
                    recorded[(name.Key, member)] = hash;
                }
            }

            foreach (var (member, _) in members.Zip(hashes).Where(pair => recorded[(name.Key, pair.First)] != pair.Second))
            {
                return name.Form == OutputForm.Step ? $"the output of {name.Kind}" : $"replicate {member} of {name.Kind}";
            }
        }

        return null;
    }
}
