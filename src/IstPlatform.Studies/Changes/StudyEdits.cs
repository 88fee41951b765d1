using IstPlatform.Modelling;

namespace IstPlatform.Studies.Changes;

/// <summary>Names the edits between two states of a study that bear on one trial or run, by the study's own keys and tables.</summary>
public sealed class StudyEdits(Study before, Study after)
{
    private static readonly char[] Punctuation = [' ', ',', '[', ']', '{', '}'];

    private readonly Dictionary<string, List<string>> byTrial = [];

    private List<Change> Changes => field ??= Change.ForReaders(Change.Between(before, after));

    private ILookup<string, Fact> VariantFacts => field ??= after.Facts.Value
        .Where(fact => fact is { Topic: Topic.Variant, File: StudyFiles.Manifest }).ToLookup(fact => fact.Subject.Split(", ")[0]);

    /// <param name="variant">Null for what all the trial's runs share.</param>
    public IReadOnlyList<string> BearingOn(string trial, string? variant = null)
    {
        var ofVariant = variant is null ? [] : VariantFacts[$"variant {variant}"].ToList();
        if (OfTrial(trial).Concat(variant is null ? [] : OfVariant(variant, ofVariant)).Distinct().ToList() is [_, ..] own)
        {
            return own;
        }

        // A trial or variant that has not been edited itself can still build on another trial, which it then names.
        var named = after.SettingsOf(trial).Concat(ofVariant).SelectMany(WordsOf).ToHashSet();
        var inherited = after.Trials.Where(other => named.Contains(other.Name))
            .SelectMany(other => OfTrial(other.Name), (other, edit) => $"{edit} of trial {other.Name}").ToList();
        var anywhere = Changes.Where(change => variant is not null || change.Topic != Topic.Variant)
            .Where(change => change.Subject.Split('.')[0] is not ("objectives" or "reference_sets" or "percentiles"))
            .Select(change => change.File == StudyFiles.Manifest ? change.Subject : change.File);
        return inherited.Count > 0 ? inherited : [.. anywhere.Distinct()];
    }

    private static string[] WordsOf(Fact fact) => fact.Value.Split(Punctuation, StringSplitOptions.RemoveEmptyEntries);

    private static HashSet<(string File, int Line)> RowsOf(Study study, string trial) =>
    [
        .. study.Trials.Where(each => each.Name == trial).SelectMany(each => each.Sources)
            .SelectMany(source => source.Lines, (source, line) => (source.File, line)),
    ];

    /// <summary>The settings whose values it ends up with differ, and the tables of which it reads a changed row.</summary>
    private List<string> OfTrial(string trial)
    {
        if (!byTrial.TryGetValue(trial, out var edits))
        {
            var (was, now) = (RowsOf(before, trial), RowsOf(after, trial));
            byTrial[trial] = edits =
            [
                .. before.Seed == after.Seed ? [] : (string[])["seed"],
                .. Change.ForReaders(Change.Between(before.SettingsOf(trial), after.SettingsOf(trial))).Select(change => change.Subject),
                .. Changes.Where(change => (change.After is null ? was : now).Contains((change.File, change.Line)))
                    .Select(change => change.File).Distinct(),
            ];
        }

        return edits;
    }

    /// <summary>Its own keys, and the files of a procedure that it names, or whose folder it names.</summary>
    private IEnumerable<string> OfVariant(string variant, List<Fact> facts)
    {
        var prefix = $"variant {variant}, ";
        var keys = Changes.Where(change => change.Subject.StartsWith(prefix, StringComparison.Ordinal))
            .Select(change => change.Subject[prefix.Length..]).Except(["description", "on_request"]);
        var paths = facts.SelectMany(WordsOf).Select(word => $"/{word.TrimStart('.').Trim('/')}/").ToList();
        var files = Changes.Where(change => change is { Topic: Topic.Variant, File: not StudyFiles.Manifest }).Select(change => change.File)
            .Where(file => paths.Exists(path => $"/{file}/".StartsWith(path, StringComparison.Ordinal)));
        return keys.Concat(files);
    }
}
