using IstPlatform.Models.Advice;
using IstPlatform.Studies.Files;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Tables;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies;

/// <summary>Reads the parts of <c>study.yaml</c> that all models share, and hands each trial's settings to the study's model.</summary>
public sealed class StudyReader : IStudyReader
{
    public const int Format = 1;
    public const int MostReplicates = 100_000;

    /// <summary>Every seed is exact as a JSON number.</summary>
    public const long LargestSeed = (1L << 53) - 1;

    private static readonly IModelReader[] Models =
    [
        .. typeof(IModelReader).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IModelReader)))
            .Select(type => (IModelReader)Activator.CreateInstance(type)!).OrderBy(model => model.Name, StringComparer.Ordinal),
    ];

    private static readonly string[] TrialKeys = ["description", "weight", "use"];

    public StudyReading Read(StudyFiles files, StudyOverrides overrides)
    {
        if (files.Faults().ToList() is { Count: > 0 } unusable)
        {
            return new StudyReading(null, unusable);
        }

        var faults = new FaultList();
        var text = TextDecoder.Decode(StudyFiles.Manifest, files.Contents[StudyFiles.Manifest], faults);
        var study = text is not null && new YamlReader(text, faults).Read() is { } root ? Read(root, files, overrides, faults) : null;
        return faults.Added == 0 ? new StudyReading(study, []) : new StudyReading(null, faults.InOrder());
    }

    private static Study? Read(MapNode map, StudyFiles files, StudyOverrides overrides, FaultList faults)
    {
        var root = new Setting(map, "", map.Line, faults);
        var format = root["format"].Whole(1, int.MaxValue, Format);
        if (!root["format"].Check(format <= Format, () => $"this release reads format {Format}; format {format} needs a newer one"))
        {
            return null;
        }

        var name = root["name"].Text();
        CheckName(root["name"].IfSet, name);
        var seed = Overridden(root["seed"], Allowed.Whole(0, LargestSeed), 1, overrides.Seed);
        var replicates = (int)Overridden(root["replicates"], Allowed.Whole(1, MostReplicates), 100, overrides.Replicates);
        var context = new StudyContext(files, faults, seed, replicates);
        var modelName = root["model"].OneOf("model", [.. Models.Select(each => each.Name)]);
        var model = Models.FirstOrDefault(each => each.Name == modelName);
        var (title, notes) = (root["title"].Text(name), ReadNotes(root["notes"]));
        var variants = ReadVariants(root["variants"]);
        var trials = ReadTrials(root, model, variants, context);
        TotalsCheck.Read(root["same_totals"], context);
        var (firstPlotted, detailed) = (root["report"]["first_year"].IfSet?.Number(Allowed.Year),
            root["report"]["variant"].IfSet?.OneOf("variant", [.. variants.Select(each => each.Variant.Name)]));
        root.CheckKeys();
        return model is null || trials.Count == 0 ? null : new Study
        {
            Name = name,
            Title = title,
            Model = model.Name,
            Seed = seed,
            Replicates = replicates,
            Trials = [.. trials.Select(each => each.Trial)],
            Variants = [.. variants.Select(each => each.Variant)],
            Notes = notes,
            Quantities = model.Quantities,
            Presentation = model.Presentation with { FirstYear = (int?)firstPlotted, Variant = detailed },
            Facts = new(() => [.. ManifestFacts.Of(map, seed, replicates), .. context.TableFacts()]),
            RealLimits = trials[0].Resolved.RealLimits,
        };
    }

    private static long Overridden(Setting setting, Allowed allowed, long otherwise, long? given)
    {
        var own = (long)setting.Number(allowed, otherwise);
        return given is { } value && setting.Check(allowed.Holds(value), () => $"the command gives {value}, but it must be {allowed.Wording}") ? value : own;
    }

    private static List<StudyNote> ReadNotes(Setting notes)
    {
        IEnumerable<StudyNote> Of(NoteKind kind, string key) => notes[key].Items().Select(item => new StudyNote(kind, item.Text().Trim()));
        return [.. Of(NoteKind.Synthetic, "synthetic"), .. Of(NoteKind.Assumption, "assumptions"), .. Of(NoteKind.Unverified, "unverified"), .. Of(NoteKind.Credit, "credits")];
    }

    private static List<(Variant Variant, Setting Settings)> ReadVariants(Setting list)
    {
        list.Check(list.Entries().Any(), () => "a study needs at least one variant");
        return [.. list.Entries().Select(entry =>
        {
            CheckName(entry.Value, entry.Key, isListed: true);
            var settings = Layer(entry.Value);
            var shared = entry.Value.With(settings);
            var variant = new Variant(entry.Key, shared["description"].IfSet?.Text(), shared["on_request"].Flag(false));
            return (variant, entry.Value.With(settings.Without("description", "on_request")));
        })];
    }

    private static List<(Trial Trial, ResolvedTrial Resolved)> ReadTrials(
        Setting root, IModelReader? model, List<(Variant Variant, Setting Settings)> variants, StudyContext context)
    {
        var (common, options) = (Layer(root["settings"]), root["options"].Entries().ToDictionary(entry => entry.Key, entry => Layer(entry.Value)));
        var unused = options.Keys.ToHashSet();
        var trials = new List<(Trial, ResolvedTrial)>();
        Node? first = null;
        root["trials"].Check(root["trials"].Entries().Any(), () => "a study needs at least one trial");
        foreach (var (name, entry) in root["trials"].Entries())
        {
            CheckName(entry, name, isListed: true);
            var own = Layer(entry);
            var shared = entry.With(own);
            var (description, weight) = (shared["description"].IfSet?.Text(), shared["weight"].Choice<TrialWeight>(TrialWeight.Medium));
            var used = shared["use"].Items().Select(item => item.OneOf("option", options.Keys)).ToList();
            unused.ExceptWith(used.OfType<string>());
            if (model is not null && !used.Contains(null))
            {
                var merged = used.Select(option => options[option!]).Append(own.Without(TrialKeys)).Aggregate((Node)common, Node.Merge);
                var resolved = Resolve(model, new Setting(merged, "", entry.Line, context.Faults), variants, context);
                var trial = new Trial(name, description, weight, resolved.Replicates, resolved.Runs, [.. context.Sources.Distinct()]);
                trials.Add((trial with { Display = resolved.Display }, resolved));
                first ??= merged;
            }
        }

        // An option that no trial uses cannot be wrong in its values, which depend on a trial, but its keys can be.
        foreach (var option in first is null ? [] : unused)
        {
            var aside = new StudyContext(context.Files, new FaultList(), context.Seed, context.Replicates);
            Resolve(model!, new Setting(Node.Merge(first!, options[option]), "", 0, aside.Faults), [], aside);
            aside.Faults.UnknownKeys.ToList().ForEach(fault => context.Faults.Add(fault.File, fault.Line, fault.Cause));
        }

        return trials;
    }

    private static ResolvedTrial Resolve(IModelReader model, Setting settings, List<(Variant Variant, Setting Settings)> variants, StudyContext context)
    {
        context.Sources.Clear();
        var resolved = model.ReadTrial(settings, [.. variants.Select(each => (each.Variant.Name, each.Settings))], context);
        settings.CheckKeys();
        variants.ForEach(each => each.Settings.CheckKeys());
        return resolved;
    }

    /// <summary>A map whose keys are checked only once it has been laid over others.</summary>
    private static MapNode Layer(Setting setting)
    {
        setting.Check(setting.IsMap || !setting.IsSet, () => $"expected keys and values, not '{setting.Node!.Describe()}'");
        return setting.Node as MapNode ?? new MapNode(setting.Line, []);
    }

    /// <param name="isListed">Whether commands take it in a list with commas; the platform's own runs have colons in their names.</param>
    private static void CheckName(Setting? setting, string name, bool isListed = false) => setting?.Check(
        name.Length is > 0 and <= 100 && name == name.Trim() && !name.Any(letter => char.IsControl(letter) || (isListed && letter is ',' or ':')),
        () => $"a name must have 1 to 100 characters, with no {(isListed ? "comma, colon, " : "")}control character or space at either end");
}
