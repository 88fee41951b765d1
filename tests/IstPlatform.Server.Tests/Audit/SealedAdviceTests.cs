using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

public sealed class SealedAdviceTests
{
    private readonly ToyStudy study = Small();
    private readonly RewordingReader reader = new();

    [Fact]
    public async Task A_later_release_words_only_the_advice_on_new_results()
    {
        await using var server = await TestServer.StartAsync(adjust: options => options with { StudyReader = reader });
        await server.RunAsync(study);
        var given = (await server.VerdictsAsync(study)).Advice;

        reader.Advise = runs => new LaterAdvice(runs);
        var adoption = new V1.RecordActRequest { Review = study.Name, Act = new() { AdoptRevision = new(), Reason = "Agreed" } };
        await server.Client.Reviews.RecordActAsync(adoption, cancellationToken: Stop);
        var resealed = (await server.VerdictsAsync(study)).Advice;
        await server.RunAsync(study with { PastCatch = 7 }, "corrected");

        Assert.NotEqual("reworded", Assert.Single(given).Reason);
        Assert.Equal(given, resealed);
        Assert.Equal(given, (await server.VerdictsAsync(study, new() { Revision = 1 })).Advice);
        Assert.Equal("reworded", Assert.Single((await server.VerdictsAsync(study)).Advice).Reason);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Other_advice_is_a_problem_under_the_same_step_and_a_caveat_under_another(bool isForged)
    {
        reader.Advise = runs => isForged ? new ForgedAdvice(runs) : new LaterAdvice(runs);
        await using var server = await TestServer.StartAsync(adjust: options => options with { StudyReader = reader });
        await server.RunAsync(study);

        var found = await InspectAsync(await server.ExportAsync(study.Name), new() { ReplayAll = true }, new ToyReader());

        Assert.Equal(isForged, found.Problems.Any(each => $"{each}".Contains("does not follow from its verdicts")));
        Assert.Equal(!isForged, found.Caveats.Any(each => each.Contains("lacks version 2 of review_steps")));
    }

    private abstract record Reworded(AdvisedRun[] Runs) : Step<StudyAdvice>
    {
        public override IEnumerable<Dependency> Needs(IOutputs known) => [];

        public override StudyAdvice Compute(IOutputs upstream) =>
            new([.. new ReviewSteps(Runs).Compute(upstream).Variants.Select(each => each with { Reason = "reworded" })], []);
    }

    [ComputationKind("review_steps", ReviewSteps.Version)]
    private sealed record ForgedAdvice(AdvisedRun[] Runs) : Reworded(Runs);

    [ComputationKind("review_steps", ReviewSteps.Version + 1)]
    private sealed record LaterAdvice(AdvisedRun[] Runs) : Reworded(Runs);

    private sealed class RewordingReader : IStudyReader
    {
        public RewordingReader() => Models = new([new RewordingModel(this)]);

        public ModelCatalog Models { get; }

        public Func<AdvisedRun[], Step<StudyAdvice>> Advise { get; set; } = runs => new ReviewSteps(runs);

        public StudyReading Read(StudyFiles files, StudyOverrides overrides) => new ToyReader().Read(files, overrides);
    }

    private sealed class RewordingModel(RewordingReader reader) : ToyModel
    {
        public override Step<StudyAdvice> Advise(AdvisedRun[] runs) => reader.Advise(runs);
    }
}
