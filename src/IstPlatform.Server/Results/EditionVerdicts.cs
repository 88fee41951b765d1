using IstPlatform.Ledger.Reviews;
using IstPlatform.Modelling.Advice;

namespace IstPlatform.Server.Results;

/// <summary>An edition's verdicts and advice, with the committee's acts on them, as the API gives them.</summary>
internal static class EditionVerdicts
{
    public static async Task<V1.VerdictTable> VerdictsAsync(this Editions editions, Edition edition, CancellationToken cancellation)
    {
        var manifest = edition.Manifest;
        var runs = manifest.Trials.SelectMany(trial => trial.Runs.Where(run => run.Verdict is not null),
            (trial, run) => (Trial: trial, Run: run)).ToList();
        var verdicts = await editions.ReadAsync<Verdict>(edition, runs.Select(each => each.Run.Verdict!), cancellation);
        var made = edition.Review.Acts.Where(each => each.Act.Revision <= edition.Revision.Number).ToList();
        var acts = made.ConvertAll(edition.Describe);
        var message = new V1.VerdictTable { Edition = edition.ToMessage(), Acts = { acts } };
        foreach (var (trial, run) in runs.Where(each => each.Run.Verdict!.Exists))
        {
            var verdict = ResultMessages.Of(edition.IdOf(run.Verdict!), trial, run.Name, verdicts[run.Verdict!.Key]);
            verdict.Judgement = Standing(act => act.JudgeVerdict is { } judged && (judged.Trial, judged.Variant) == (trial.Name, run.Name));
            verdict.ConditioningAcceptance = Standing(act => act.AcceptConditioning?.Trial == trial.Name);
            message.Verdicts.Add(verdict);
        }

        // What a seal holds is only read. The adviser works out nothing but 0.1.0's advice, and that after a judgement of an earlier
        // revision.
        var adviser = editions.AdviserOf(edition, cancellation);
        var judgements = VerdictJudged.LatestOf(edition.Review.StandingActs(edition.Revision.Number, edition.Lapsed));
        AdviceMessages.AddTo(
            message, manifest.Advice ?? await adviser.AdviseAsync(manifest, manifest, []),
            judgements.Length == 0 ? null : await adviser.AdviseAsync(manifest, manifest, judgements));
        return message;

        V1.Act? Standing(Func<V1.Act, bool> about) => acts.LastOrDefault(act => about(act) && !act.Lapsed) ?? acts.LastOrDefault(about);
    }
}
