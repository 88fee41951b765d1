using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Audit;

/// <summary>
/// Works out each seal's advice again from its recorded verdicts, which a replay confirms separately. A difference is a problem under
/// the same version of the step, and only a caveat under another.
/// </summary>
public static class AdviceCheck
{
    public static async Task<(List<string> Problems, List<string> Caveats)> RunAsync(
        AuditedReview audited, ModelCatalog models, CancellationToken cancellation)
    {
        var (problems, caveats, seen) = (new List<string>(), new List<string>(), new HashSet<Digest>());
        var adviser = new Adviser(models.Find, hashes => audited.Source.ArtifactsAsync(hashes, cancellation));
        foreach (var seal in audited.Review.Seals.Select(each => each.Sealed))
        {
            var manifest = Manifest.Parse(await audited.Source.ArtifactAsync(seal.Manifest, cancellation));
            foreach (var given in new[] { manifest.Advice, manifest.JudgedAdvice }.OfType<SealedAdvice>())
            {
                var judgements = audited.Review.Acts.Select(each => each.Act).OfType<VerdictJudged>()
                    .Select(act => new Judgement(act.Trial, act.Variant, act.Grade));
                if (given.Judgements.Except(judgements).Any() || (ReferenceEquals(given, manifest.Advice) && given.Judgements.Length > 0))
                {
                    problems.Add($"the advice of seal {seal.Number} rests on a judgement that is not on record");
                }
                else if (seen.Add(Canonical.Hash(new[] { Canonical.Hash(given), Canonical.Hash(manifest.Trials) }))
                    && await adviser.ComputeAsync(manifest, given.Judgements, given.Computation) is var again
                    && (again is null || Canonical.Hash(again with { Computation = given.Computation }) != Canonical.Hash(given)))
                {
                    var isComparable =
                        again?.Computation == given.Computation || (again is null && models.Find(manifest.Model) is not null);
                    (isComparable ? problems : caveats).Add(isComparable
                        ? $"the advice of seal {seal.Number} does not follow from its verdicts"
                        : $"the advice of seal {seal.Number} is not confirmed: this build lacks version {given.Computation.Version} "
                            + $"of {given.Computation.Kind}, which gave it");
                }
            }
        }

        return (problems, caveats);
    }
}
