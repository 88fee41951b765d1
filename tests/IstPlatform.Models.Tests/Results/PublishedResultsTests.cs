using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Validation;

namespace IstPlatform.Models.Tests.Results;

/// <summary>Some Bryde's trials at full size. docs/validation.md has all the others.</summary>
public class PublishedResultsTests
{
    [Fact]
    public async Task Br01_to_Br04_agree_with_the_published_tables()
    {
        var pairs = (await Comparison.OfAsync(
            Reading.Ours.Apply(), trial => trial is "Br01" or "Br02" or "Br03" or "Br04", new Recomputation(), verdicts: false)).Pairs;

        Within(pair => pair.IsMedianDepletion, _ => 0.05);
        Within(pair => pair.IsLowerDepletion, pair => IsKnownMiss(pair.Published) ? 0.08 : 0.07);
        Within(pair => pair.IsMedianTotalCatch, pair => 0.2 * pair.Published.Value);

        void Within(Func<Pair, bool> kind, Func<Pair, double> allowed)
        {
            Assert.True(pairs.Count(kind) >= 32);
            var misses = pairs.Where(kind).Where(pair => Math.Abs(pair.Difference) > allowed(pair)).ToList();
            Assert.True(misses.Count == 0, string.Join('\n', misses));
        }
    }

    [Fact]
    public async Task V2_alone_is_unacceptable_on_Br15_and_Br17()
    {
        var ours = await Comparison.OfAsync(Reading.Ours.Apply(), trial => trial is "Br15" or "Br17", new Recomputation());

        Assert.Equal(
            [("Br15", "V2"), ("Br17", "V2")], ours.Verdicts.Where(each => each.Value.Grade == Grade.Unacceptable).Select(each => each.Key));
    }

    /// <summary>The report prints this figure as 0.63 in Table D4 and as 0.64 in D2. Ours is within 0.07 only of the second.</summary>
    private static bool IsKnownMiss(PublishedFigure figure) =>
        figure is { Table: "D4", Trial: "Br03", Statistic: "initial_depletion", Scope: "2" };
}
