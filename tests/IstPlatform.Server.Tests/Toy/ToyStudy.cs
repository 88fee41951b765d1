using System.Text.Json;
using Google.Protobuf;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Server.Tests.Toy;

/// <param name="FitsPerKept">2 keeps the best half of twice as many fits.</param>
public sealed record ToyTrial(
    string Name, double Size, double Noise = 0.02, TrialWeight Weight = TrialWeight.High, int FitsPerKept = 1, int? Unfittable = null);

/// <param name="Outside">Whether a client sets its limits, with the percentile as a setting.</param>
public sealed record ToyVariant(string Name, double Percentile, bool OnRequest = false, bool Outside = false);

/// <summary>A toy study, whose study.yaml is this record as JSON. T2 shares its conditioning with T1.</summary>
public sealed record ToyStudy
{
    public string Name { get; init; } = $"pond-{Guid.NewGuid():N}";

    public string ProbeName { get; init; } = Guid.NewGuid().ToString();

    public string Comment { get; init; } = "";

    public int Replicates { get; init; } = 10;

    public double PastCatch { get; init; } = 5;

    public ToyTrial[] Trials { get; init; } =
        [new("T1", 100), new("T2", 100, Noise: 0.04), new("T3", 200, Weight: TrialWeight.Medium, FitsPerKept: 2)];

    public ToyVariant[] Variants { get; init; } = [new("V0", 0), new("V1", 0.3), new("V2", 0.7), new("R", 0.45, OnRequest: true)];

    [System.Text.Json.Serialization.JsonIgnore]
    public Probe Probe => Probe.Named(ProbeName);

    public V1.Submission Submit(string reason = "", string baseEtag = "") => new()
    {
        Files =
        {
            new V1.StudyFile { Path = StudyFiles.Manifest, Content = ByteString.CopyFrom(JsonSerializer.SerializeToUtf8Bytes(this)) },
            new V1.StudyFile { Path = "data/notes.bin", Content = ByteString.CopyFrom([0xEF, 0xBB, 0xBF, 0, 13, 10, 0xFF]) },
            new V1.StudyFile { Path = "empty.csv" },
        },
        Reason = reason,
        BaseEtag = baseEtag,
    };
}

public sealed class ToyReader : IStudyReader
{
    public ModelCatalog Models { get; } = new([new ToyModel()]);

    public StudyReading Read(StudyFiles files, StudyOverrides overrides)
    {
        var toy = JsonSerializer.Deserialize<ToyStudy>(files.Contents[StudyFiles.Manifest])!;
        List<Fault> faults = [.. toy.Trials.Index().Where(each => each.Item.Size <= 0)
            .Select(each => new Fault(StudyFiles.Manifest, each.Index + 1, "a pond needs a size"))];
        var (seed, replicates) = (overrides.Seed ?? 1, overrides.Replicates ?? toy.Replicates);
        Warning[] warnings = toy.PastCatch < 0 ? [new(WarningKinds.OutOfRange, "catches.csv", 3, "the catch is negative")] : [];
        return faults.Count > 0 ? new StudyReading(null, faults) : new StudyReading(new Study
        {
            Name = toy.Name,
            Title = "Ponds",
            Model = "toy",
            Seed = seed,
            Replicates = replicates,
            Trials = [.. toy.Trials.Select(trial => Resolve(toy, trial, seed, replicates))],
            Variants = [.. toy.Variants.Select(variant => new Variant(variant.Name, null, variant.OnRequest))],
            Notes = [new(NoteKind.Synthetic, "every number")],
            Warnings = warnings,
            Quantities = [new("final_depletion", "Final depletion", "", "stock", QuantityRole.Conservation, 2, Headline: true)],
            Facts = new(() =>
            [
                new(Topic.Catch, "past catch", $"{toy.PastCatch}", StudyFiles.Manifest, 1),
                .. toy.Trials.Select(trial =>
                    new Fact(Topic.Trial, $"trial {trial.Name}", $"{trial.Size}, {trial.Weight}", StudyFiles.Manifest, 2)),
                .. toy.Variants.Select(variant =>
                    new Fact(Topic.Variant, $"variant {variant.Name}, percentile", $"{variant.Percentile}", StudyFiles.Manifest, 3)),
            ]),
            RealLimits = (variant, year) => year < 2000
                ? RealLimitsReading.Refused("limits start in 2000")
                : new(new PondLimits(toy.Variants.First(each => each.Name == variant).Percentile, toy.PastCatch, year), null),
        }, [])
        {
            Warnings = warnings,
        };
    }

    private static Trial Resolve(ToyStudy toy, ToyTrial trial, long seed, int replicates)
    {
        var pond = new PondFit(toy.ProbeName, seed, trial.Size, toy.PastCatch, trial.Unfittable);
        var selection = new Selection(pond, replicates * trial.FitsPerKept, replicates);
        var threshold = new ThresholdRun("threshold:pond", Run(0.4));
        return new Trial(trial.Name, null, trial.Weight, selection,
            [
                .. toy.Variants.Select(variant => variant.Outside ? new TrialRun(variant.Name, Consulted(variant.Percentile), null, [])
                    : variant.Percentile == 0
                    ? new TrialRun(variant.Name, Run(0), null, [])
                    : new TrialRun(
                        variant.Name, Run(variant.Percentile), new PondVerdict(Run(variant.Percentile), threshold.Summary), [threshold])),
            ], [])
        {
            DefaultBounds = [new("fish", null, PondFit.MostFish, "fish.max", 7)],
        };

        Summary Consulted(double percentile) => new(PondConsulted.At(pond, percentile), selection);

        Summary Run(double percentile) => new(new PondHarvest(pond, percentile, trial.Noise), selection);
    }
}
