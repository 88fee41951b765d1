using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Engine;

/// <summary>The <c>results_digest</c> of the command contract: numbers and failures alone, with no key, id, version or time.</summary>
public static class ResultsDigest
{
    /// <param name="runs">Each requested run's <see cref="RunSummary.Numbers"/>, in any order.</param>
    public static Digest Of(IEnumerable<(string Trial, string Variant, Digest Numbers)> runs) => Canonical.Hash(runs
        .OrderBy(run => run.Trial, StringComparer.Ordinal).ThenBy(run => run.Variant, StringComparer.Ordinal)
        .Select(run => new[] { run.Trial, run.Variant, run.Numbers.ToString() }).ToArray());
}
