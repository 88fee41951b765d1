using System.Text.Json;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Audit;

/// <summary>Compares what no key holds, and the advice and reports rest on. Keys are left out, as they differ between versions.</summary>
internal static class OutlineCheck
{
    private static readonly (string Name, Func<Manifest, Digest> Of)[] Parts =
    [
        ("other trials, variants or weights", manifest => Hash(new
        {
            manifest.Variants,
            Trials = Array.ConvertAll(manifest.Trials, trial => new
            {
                trial.Name,
                trial.Description,
                trial.Weight,
                trial.OnRequest,
                Runs = Array.ConvertAll(trial.Runs, run => run.Name),
            }),
        })),
        ("other verdicts or thresholds", manifest => Hash(Array.ConvertAll(manifest.Trials, trial => new
        {
            Judged = Array.ConvertAll(trial.Runs, run => run.Verdict is not null),
            Thresholds = Array.ConvertAll(trial.Thresholds, run => run.Name),
        }))),
        ("another seed or number of replicates", manifest => Hash(new { manifest.Seed, manifest.Replicates })),
        ("another title or model", manifest => Hash(new { manifest.Title, manifest.Model })),
        ("other notes", manifest => Canonical.Hash(manifest.Notes)),
        ("other warnings", manifest => Canonical.Hash(manifest.Warnings ?? [])),
        ("other quantities", manifest => Canonical.Hash(manifest.Quantities)),
    ];

    /// <summary>What a sealed manifest has that the study's outline does not, in words; null where they agree.</summary>
    public static string? FirstDifference(Manifest outline, Manifest manifest)
    {
        // Quantities and warnings are the release's words, not the study's, and a later release may reword them or add to them.
        var expected = outline.Release == manifest.Release
            ? outline
            : outline with { Quantities = manifest.Quantities, Warnings = manifest.Warnings };
        return Parts.Where(part => part.Of(expected) != part.Of(manifest)).Select(part => part.Name).FirstOrDefault();
    }

    private static Digest Hash<T>(T value) => Digest.Of(JsonSerializer.SerializeToUtf8Bytes(value));
}
