using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Ledger.Audit;

/// <summary>
/// Works out each revision's changes again from its files and those of the revision before. The wording is that of the release which
/// recorded it, so a difference is a problem under that release and build of the model, and otherwise a caveat.
/// </summary>
public static class ChangeCheck
{
    /// <param name="build">The release whose reader is used.</param>
    public static async Task<(List<string> Problems, List<string> Caveats)> RunAsync(
        AuditedReview audited, string build, CancellationToken cancellation)
    {
        var (problems, caveats) = (new List<string>(), new List<string>());
        Study? before = null;
        foreach (var revision in audited.Review.Revisions)
        {
            var study = (await audited.ReadStudyAsync(revision.Number, cancellation)).Reading.Study;
            if (study is null)
            {
                caveats.Add($"the changes of revision {revision.Number} are not confirmed, as this build cannot read its files");
            }
            else if ((before is null && revision.Number > 1) || revision.RecordedChanges.Any(change => change.IsUnlisted()))
            {
                caveats.Add($"the changes of revision {revision.Number} are not confirmed, as the revision before could not be read");
            }
            else if (FirstDifference(revision.RecordedChanges, before is null ? [] : Change.Between(before, study)) is { } difference)
            {
                var release = Manifest.Parse(await audited.Source.ArtifactAsync(revision.Recorded.Outline, cancellation)).Release;
                if (release == build && !await WasMadeByOtherEngineAsync(audited, revision.Number, cancellation))
                {
                    problems.Add($"the changes recorded for revision {revision.Number} are not those of its files: {difference}");
                }
                else
                {
                    caveats.Add($"the changes of revision {revision.Number} are not confirmed: {difference}. " + (release == build
                        ? "Another build of its model recorded them, and the installed one may word them differently"
                        : $"Release {release} recorded them, and this build, {build}, may word them differently"));
                }
            }

            before = study;
        }

        return (problems, caveats);
    }

    /// <summary>A user's model changes without the release's changing, which only the engines of a revision's results show.</summary>
    private static async Task<bool> WasMadeByOtherEngineAsync(AuditedReview audited, int revision, CancellationToken cancellation)
    {
        var seals = audited.Review.Seals.Where(seal => seal.Sealed.Revision == revision);
        var places = await audited.PlacesAsync(seals, cancellation).ToListAsync(cancellation);
        return places.Exists(place => audited.Models.Find(place.Manifest.Model) is { } model
            && EngineFiles.Of(model) is { Listing.Bundled: false } own && place.Output.Engine is { } engine && engine != own.Hash);
    }

    /// <summary>Events group changes by topic, so their order does not count.</summary>
    private static string? FirstDifference(IReadOnlyList<Change> recorded, List<Change> found)
    {
        var missing = found.ExceptBy(recorded.Select(Canonical.Hash), Canonical.Hash).FirstOrDefault();
        var extra = recorded.ExceptBy(found.Select(Canonical.Hash), Canonical.Hash).FirstOrDefault();
        return missing is not null ? $"the record lacks '{missing}' ({missing.File}, line {missing.Line})"
            : extra is not null ? $"the files do not show '{extra}'"
            : null;
    }
}
