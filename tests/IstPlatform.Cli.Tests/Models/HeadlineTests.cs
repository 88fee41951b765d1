namespace IstPlatform.Cli.Tests.Models;

[Trait("Tier", "Long")]
public sealed class HeadlineTests
{
    private const string Code = """
        using System.Collections.Generic;
        using System.Threading.Tasks;
        using IstPlatform.Modelling;
        using IstPlatform.Modelling.Computations;
        using IstPlatform.Modelling.Results;
        using IstPlatform.Modelling.Settings;

        public class Cod : Model
        {
            public override string Name => "cod";
            public override IReadOnlyList<Quantity> Quantities => [new("size", "Size", "fish", "stock", QuantityRole.Other, 1)];
            public override ResolvedTrial ReadTrial(Setting _, IReadOnlyList<(string Name, Setting Settings)> all, StudyContext context)
            {
                var kept = new Selection(new CodFit(), 1, 1);
                return new(kept, [new TrialRun("V", new Summary(new CodRun(), kept), null, [])]);
            }
        }

        [ComputationKind("cod-fit", 1)]
        public record CodFit : Conditioning
        {
            public override Fit Condition(int replicate, IOutputs upstream) => new();
        }

        [ComputationKind("cod-run", 1)]
        public record CodRun : Projection
        {
            public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [];
            public override ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail> detail) =>
                new(new Projected { Measures = [new("size", "total", 123.4), new("undeclared", "total", 0.567)] });
        }
        """;

    [Fact]
    public async Task A_run_with_no_headline_statistic_prints_its_first_ones_and_says_where_the_rest_are()
    {
        using var here = await Workspace.WithDatabaseAsync();
        await TinyModel.CompileAsync(here, "model/Cod", Code, TinyModel.ModellingAssembly);
        Directory.CreateDirectory(here["s"]);
        File.WriteAllText(here["s/study.yaml"], "name: s\nmodel: cod\nreplicates: 1\ntrials: {T: {}}\nvariants: {V: {}}\n");
        (await here.IstAsync("model", "add", "model")).With(0);

        var output = (await here.IstAsync("run", "s")).With(0).Output;

        Assert.Matches(@"(?s)Size.*Undeclared.*123\.4 +0\.567.*as a headline.*ist\s+results", output);
    }
}
