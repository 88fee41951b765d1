using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Advice;
using IstPlatform.Reports;

namespace IstPlatform.Server.Results;

/// <summary>An edition's real limits, as the API gives them.</summary>
internal static class EditionLimits
{
    public static async Task<V1.CatchLimits> LimitsAsync(
        this Editions editions, Edition edition, ManifestLimits limits, CancellationToken cancellation) =>
        (await editions.LimitsAsync(edition, cancellation))[Array.IndexOf(edition.Manifest.Limits, limits)];

    /// <summary>The limits that an operation set.</summary>
    public static Task<V1.CatchLimits> LimitsAsync(
        this Editions editions, Edition edition, OperationEnded ended, CancellationToken cancellation) => editions.LimitsAsync(
        edition, edition.Manifest.Limits.First(each => (each.Result.Key, each.Variant) == (ended.Result, ended.Variant)), cancellation);

    /// <summary>All the real limits of an edition, in the order in which they were set, each with where it stands.</summary>
    public static async Task<List<V1.CatchLimits>> LimitsAsync(this Editions editions, Edition edition, CancellationToken cancellation)
    {
        var (all, messages) = (edition.Manifest.Limits, new List<V1.CatchLimits>());
        if (all.Length == 0)
        {
            return messages;
        }

        var stored = await editions.ReadAsync<CatchLimits>(edition, all.Select(each => each.Result), cancellation);
        var verdicts = await editions.VerdictsAsync(edition, cancellation);
        foreach (var limits in all)
        {
            var message = ResultMessages.Of(edition.IdOf(limits.Result), limits, stored[limits.Result.Key]);
            message.Standing = Wording.Standing(limits.Variant, verdicts);
            message.Discredited = await editions.FirstRelease.DiscreditAsync(edition, limits, stored[limits.Result.Key], cancellation) ?? "";
            messages.Add(message);
        }

        var adoptions = verdicts.Acts.Where(act => !act.Lapsed).Select(act => act.AdoptRevision).OfType<V1.AdoptRevision>().ToList();
        foreach (var block in messages.GroupBy(each => each.FirstYear))
        {
            var latest = adoptions.FindLast(adoption => block.Any(each => Names(adoption, each)));
            foreach (var each in block)
            {
                each.Adopted = latest is not null && Names(latest, each);
            }
        }

        return messages;

        static bool Names(V1.AdoptRevision adoption, V1.CatchLimits limits) =>
            adoption.Variant == limits.Variant && adoption.Limits.Contains(limits.Id);
    }
}
