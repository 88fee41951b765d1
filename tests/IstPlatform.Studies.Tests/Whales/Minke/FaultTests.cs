using System.Text;
using CsCheck;
using IstPlatform.Modelling.Computations;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

public class FaultTests
{
    [Theory]
    [InlineData("catches.csv", "1950,WG-ab,WG,9\n", "", "missing the catch of hunt WG-ab in 1950")]
    [InlineData("catches.csv", "1950,WG-ab,WG,9", "1950,WG-ab,CG,9", "hunt WG-ab is in sub-area WG, not CG")]
    [InlineData("catches.csv", "2015,ESE,ESE,426", "2015,ESE,ESE,42",
        "426 animals of known sex are more than the catch of hunt ESE in 2015, 42")]
    [InlineData("hunts.csv", "WG-ab,WG,1,1.2,true,false", "WG-ab,WG,1,1.2,true,true", "exactly one hunt of sub-area WG")]
    [InlineData("mixing_matrices.csv", "I,W-1,adult_female,WC,1", "I,W-1,all,WC,1", "overlap those of line 2")]
    [InlineData("mixing_matrices.csv", "I,W-1,adult_female,WG,gamma_10",
        "I,W-1,adult_female,WG,gamma_1O", "declare it under conditioning.parameters")]
    [InlineData("mixing_proportions.csv", "A1,I,W-1,WC", "A1,I,W-3,WC", "unknown stock 'W-3'")]
    [InlineData("abundance.csv", "CIP+CG", "CIP+GC", "unknown sub-area 'GC'")]
    [InlineData("study.yaml", "  abundance: {file", "  estimates: {leave_out: {WG: [1988]}}\n  abundance: {file",
        "no estimate of WG in 1988")]
    [InlineData("study.yaml", "procedure: need, need: A", "procedure: need, need: D", "unknown need envelope 'D'")]
    [InlineData("study.yaml", "procedure: need, need: A", "procedure: need", "need is missing")]
    [InlineData("study.yaml", "trial: M01-1", "trial: M01-2", "unknown trial 'M01-2'")]
    [InlineData("study.yaml", "horizons: [20, 100]", "horizons: [22]", "whole number of blocks")]
    [InlineData("study.yaml", "EB: {every: 6}", "EB: {every: 6, cv_offset: -0.5}", "cv_offset leaves EB no CV")]
    public void A_fault_in_the_Atlantic_study_is_named(string file, string old, string with, string cause) =>
        Assert.Contains(cause, Assert.Single(Atlantic().Replace(file, old, with).Faults()), StringComparison.Ordinal);

    [Theory]
    [InlineData("catches.csv", "1930,4,Japan,7W,female", "1930,13,Japan,7W,female", "a month from 1 to 12")]
    [InlineData("synthetic_mixing_matrices.csv", "F0,W,all,all,13,1",
        "F0,W,adult,all,13,1", "puts the group juvenile of stock W in no sub-area")]
    [InlineData("synthetic_j_sample_sizes.csv", "7W spring,1984", "7W autumn,1984", "unknown sample '7W autumn'")]
    [InlineData("study.yaml", "chances: [0.6, 0.4]", "chances: [0.6, 0.6]", "summing to 1")]
    [InlineData("study.yaml", "catch: 25, from: 1996, to: 1998", "catch: 25, from: 1940, to: 1941", "no catch in these years")]
    [InlineData("study.yaml", "catch_in: [7W, 11]", "catch_in: [7W, 9W]", "unknown area '9W'")]
    public void A_fault_in_the_Pacific_study_is_named(string file, string old, string with, string cause) =>
        Assert.Contains(cause, Assert.Single(Pacific("A, J1").Replace(file, old, with).Faults()), StringComparison.Ordinal);

    [Fact]
    public void A_reporting_fleet_cannot_catch_more_than_all_fleets()
    {
        var faults = Bundled.Files("brydes", 1).Replace("catches_japan.csv", "1978,high,1W,67,", "1978,high,1W,6700,").Faults();

        Assert.StartsWith("catches_japan.csv:656: the fleets that report tags", Assert.Single(faults), StringComparison.Ordinal);
    }

    [Fact]
    public void The_order_of_rows_changes_no_key()
    {
        foreach (var study in new[] { Atlantic(use: "B1, density-dependent"), Pacific("D, J2, more-north") })
        {
            var reversed = study.Files.Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)).Aggregate(study, (all, file) =>
            {
                var lines = Encoding.UTF8.GetString(file.Value).Split('\n', StringSplitOptions.RemoveEmptyEntries);
                return all.With(file.Key, string.Join('\n', lines.Take(1).Concat(lines.Skip(1).Reverse())));
            });

            Assert.Equal(study.Keys(), reversed.Keys());
        }
    }

    [Fact]
    public void Every_computation_comes_back_from_its_canonical_form()
    {
        var runs = new[] { Atlantic(use: "A1, density-dependent").T().Under("interim-B"), Pacific("C, J2").T().Under("V6") };
        foreach (var projection in runs.Select(run => (Models.Whales.Projecting.WhaleProjection)run.Summary.Run))
        {
            Same(projection.Future);
            Same(projection.Management);
            Same(projection.Conditioning.Start!);
        }

        static void Same<T>(T value) =>
            Assert.Equal(Canonical.ToBytes(value), Canonical.ToBytes(Canonical.FromBytes<T>(Canonical.ToBytes(value))));
    }

    /// <summary>A study that the reader takes must also run: no setting may get past it and then throw.</summary>
    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_damaged_setting_gives_faults_or_a_study_that_runs(bool atlantic)
    {
        var study = atlantic ? Atlantic(use: "A1, density-dependent") : Pacific("D, J2, more-north, O-migrates-north, closures");
        var text = Encoding.UTF8.GetString(study.Files["study.yaml"]);
        var (from, to) = (text.IndexOf("\nsettings:", StringComparison.Ordinal), text.IndexOf("\ntrials:", StringComparison.Ordinal));
        var values = System.Text.RegularExpressions.Regex.Matches(text[..to], @"(?<=: )(\[[^\[\]]*\]|\{[^{}]*\}|[^\s,{}\[\]]+)")
            .Where(match => match.Index > from).ToList();
        string[] damage = ["~", "0", "-1", "x", "[]", "{}", "[1, 1]", "2000", "1"];
        foreach (var (value, with) in Seeded.Draw(
            Gen.Select(Gen.Int[0, values.Count - 1].Select(i => values[i]), Gen.Int[0, damage.Length - 1].Select(i => damage[i])), 400))
        {
            var damaged = text[..value.Index] + with + text[(value.Index + value.Length)..];
            var error = await Record.ExceptionAsync(async () =>
            {
                var trial = study.With("study.yaml", damaged).Reading().Study?.Named("T");
                _ = trial is null ? null : await trial.SimulateAsync(trial.Runs[^1].Variant);
            });
            Assert.True(error is null, $"{text[(value.Index - 40)..value.Index]}{with}: {error}");
        }
    }
}
