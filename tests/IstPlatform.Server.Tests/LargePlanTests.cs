using IstPlatform.Server.Tests.Toy;

namespace IstPlatform.Server.Tests;

public sealed class LargePlanTests(SharedServer shared)
{
    [Fact]
    public async Task A_plan_of_too_many_fits_to_name_each_still_finds_those_on_record()
    {
        var study = new ToyStudy { Trials = [new("T1", 100), new("T2", 200)], Variants = [new("V0", 0)] };
        await shared.Server.RunAsync(study with { Trials = study.Trials[..1] });

        var plan = await shared.Server.PlanAsync(study with { Replicates = 100_000 });

        Assert.Equal([(99_990, 10), (100_000, 0)], plan.Trials.Select(trial => (trial.ReplicatesComputed, trial.ReplicatesReused)));
    }
}
