using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Tests.Procedures.Cla;

public class ClaAssessorTests
{
    private static readonly ClaSettings Defaults = new();

    [Fact]
    public void A_late_estimate_may_have_any_date() => Assert.All(Enumerable.Range(-3, 48), year =>
    {
        var catches = Enumerable.Repeat(150.0, 45).ToArray();
        SurveyEstimate[] surveys = [new(39, 9000, 0.2), new(year, 14_000, 0.15)];
        using var assessor = new ClaAssessor(Defaults);
        assessor.Limit(0, catches.AsSpan(0, 40), surveys.AsSpan(0, 1));
        Accuracy.AssertTrialLimit(assessor.Limit(0, catches, surveys), new ClaCase(0, catches, surveys, 45), Defaults);
    });

    [Fact]
    public void It_follows_a_stock_from_no_data_through_collapse_to_a_long_recovery()
    {
        double[] catches = [.. new double[20], .. Enumerable.Repeat(900.0, 10), .. new double[170]];
        SurveyEstimate[] surveys = [new(7, 0, 0, 4000), new(12, 10_000, 0.2), new(32, 900, 0.1), new(95, 3000, 0.2), new(180, 9000, 0.1)];
        using var assessor = new ClaAssessor(Defaults);
        for (var year = 0; year <= catches.Length; year += 5)
        {
            var data = new ClaCase(0, catches[..year], [.. surveys.Where(survey => survey.Year < year)], year);
            Accuracy.AssertTrialLimit(assessor.Limit(0, data.Catches, data.Surveys), data, Defaults);
        }
    }

    [Fact]
    public void Data_that_do_not_extend_the_last_are_assessed_afresh()
    {
        var first = new ClaCase(0, [300, 300, 300], [new(1, 5000, 0.2), new(2, 4000, 0.2)], 3);
        ClaCase[] others =
        [
            first with { Catches = [300, 900, 300] },
            first with { Surveys = [new(1, 9000, 0.2), new(2, 4000, 0.2)] },
            first with { Surveys = [new(1, 5000, 0.2)] },
            first with { FirstCatchYear = 5, LimitYear = 8 },
        ];
        Assert.All(others, other =>
        {
            using var assessor = new ClaAssessor(Defaults);
            assessor.Limit(first.FirstCatchYear, first.Catches, first.Surveys);
            Accuracy.AssertTrialLimit(assessor.Limit(other.FirstCatchYear, other.Catches, other.Surveys), other, Defaults);
        });
    }

    // If this fails, a change has moved the numbers: raise CatchLimitAlgorithm.Version with the digest.
    [Fact]
    public void The_bits_are_pinned_whatever_the_buffers_held_and_whichever_thread_runs()
    {
        var seeds = Enumerable.Range(100, 60).ToArray();
        static double[] Limits(int seed) => [.. new SyntheticProjection(seed).Run(Defaults, 15).Select(call => call.Limit)];

        var forward = seeds.Select(Limits).ToArray();
        var backward = Enumerable.Reverse(seeds).Select(Limits).Reverse().ToArray();
        var parallel = seeds.AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(Limits).ToArray();

        Assert.Equal(forward, backward);
        Assert.Equal(forward, parallel);
        Assert.Equal((2, "e39bf2f8c8dabdb0"), (CatchLimitAlgorithm.Version, Bits.Digest(forward.SelectMany(limits => limits))));
    }

    [Fact]
    public void A_projection_allocates_next_to_nothing()
    {
        double[] catches = [.. Enumerable.Repeat(1.0, 30), .. Enumerable.Repeat(14.0, 100)];
        var surveys = Enumerable.Range(0, 20).Select(i => new SurveyEstimate(29 + (5 * i), 2400 - (40 * i), 0.2)).ToArray();
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            using var assessor = new ClaAssessor(Defaults);
            for (var i = 0; i < surveys.Length; i++)
            {
                assessor.Limit(0, catches.AsSpan(0, 30 + (5 * i)), surveys.AsSpan(0, i + 1));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The least of several, because the first fills the pool and other tests draw on it too.
        Assert.InRange(Enumerable.Range(0, 20).Min(_ => Allocated()), 0, 200);
    }

    [Fact]
    public void Bad_data_are_refused_and_the_assessor_stays_usable_until_disposed()
    {
        var assessor = new ClaAssessor(Defaults);
        var badCatch = Assert.Throws<ArgumentException>(() => assessor.Limit(2000, [5, double.NaN], [new(2001, 900, 0.2)]));
        var badYear = Assert.Throws<ArgumentException>(() => assessor.Limit(2000, [5, 5], [new(2002, 900, 0.2)]));
        Assert.Equal("catches[1]: the catch of 2001 must be 0 or more", badCatch.Message);
        Assert.Equal("surveys[0].year: must be before the limit's year", badYear.Message);
        Assert.True(assessor.Limit(2000, [5, 5], [new(2001, 900, 0.2)]) > 0);

        assessor.Dispose();
        assessor.Dispose();
        Assert.Throws<ObjectDisposedException>(() => assessor.Limit(2000, [5, 5], [new(2001, 900, 0.2)]));
    }
}
