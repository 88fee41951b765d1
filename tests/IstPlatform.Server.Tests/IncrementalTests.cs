using System.Text;
using CsCheck;
using Google.Protobuf;
using IstPlatform.Engine;
using IstPlatform.Ledger.Planning;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;

namespace IstPlatform.Server.Tests;

/// <summary>Random edits of the real Bryde's study, run incrementally through the ledger.</summary>
public class IncrementalTests
{
    private const int Replicates = 2;
    private static readonly string[] Trials = ["Br01", "Br04", "Br23", "Br26"];

    private static readonly (string File, string Before, string After)[] Edits =
    [
        ("abundance.csv", "8152", "9000"),
        ("abundance.csv", "0.372", "0.2"),
        ("catches_japan.csv", "1978,high,1W,67,", "1978,high,1W,167,"),
        ("survey_cv.csv", "0.5236", "0.7"),
        ("survey_plan.csv", "2009,180,200,2,2\n", ""),
        ("tag_releases.csv", "1972,165,1W,3", "1972,165,1W,30"),
        ("mixing_matrices.csv", "B,2,1E,0", "B,2,1E,0.1"),
        ("study.yaml", "seed: 1", "seed: 2"),
        ("study.yaml", "replicates: 2", "replicates: 3"),
        ("study.yaml", "mortality: 0.08", "mortality: 0.07"),
        ("study.yaml", "    future: 5\n", ""),
        ("study.yaml", "    delay: 2\n", ""),
        ("study.yaml", "    phase_out: {after_years: 8, step: 0.2}\n", ""),
        ("study.yaml", "dispersion: 5", "dispersion: 2"),
        ("study.yaml", "Br01: {weight: medium", "Br01: {weight: low"),
        ("study.yaml", "cascade: [[1W, 1E]]", "cascade: [[1E, 2]]"),
        ("study.yaml", "catch_in: 1W", "catch_in: 1E"),
        ("study.yaml", "series: best}}\n  abundance", "series: low}}\n  abundance"),
        ("study.yaml", "projected: 30", "projected: 20"),
    ];

    /// <summary>All cases go into one review, so each meets the stored results of every case before it.</summary>
    [Fact]
    public async Task Whatever_is_edited_the_incremental_digest_is_that_of_a_fresh_computation()
    {
        await using var server = await TestServer.StartAsync(adjust: options => options with { StudyReader = new StudyReader() });
        var reused = 0;

        foreach (var chosen in Seeded.Draw(Gen.Int[0, Edits.Length - 1].Array[0, 3], 25))
        {
            var files = Edited(chosen.Distinct().Select(index => Edits[index]));
            var study = new V1.Submission
            {
                Reason = "A random edit",
                Files = { files.Contents.Select(file => new V1.StudyFile { Path = file.Key, Content = ByteString.CopyFrom(file.Value) }) },
            };

            var run = (await server.RunAsync(new V1.StartRunRequest { Study = study, Trials = { Trials } })).Run;

            Assert.Equal(await FreshDigestAsync(files), run.ResultsDigest);
            reused += run.Trials.Count(trial => trial.RunsComputed == 0);
        }

        Assert.True(reused > 0);
    }

    private static StudyFiles Edited(IEnumerable<(string File, string Before, string After)> edits)
    {
        var files = StudyFolder.Read(Repository.Study("brydes")).Files!.Contents.ToDictionary();
        foreach (var (file, before, after) in edits
            .Prepend(("study.yaml", "replicates: 100", $"replicates: {Replicates}"))
            .Prepend(("study.yaml", "projected: 100", "projected: 30")))
        {
            var text = Encoding.UTF8.GetString(files[file]);
            Assert.Contains(before, text, StringComparison.Ordinal);
            files[file] = Encoding.UTF8.GetBytes(text.Replace(before, after, StringComparison.Ordinal));
        }

        return new StudyFiles(files);
    }

    private static async Task<string> FreshDigestAsync(StudyFiles files)
    {
        var study = new StudyReader().Read(files, new StudyOverrides()).Study!;
        var (work, numbers) = (new Recomputation(), new List<(string, string, Digest)>());
        foreach (var trial in Workload.Of(study, Trials, []).Trials)
        {
            foreach (var run in trial.Runs)
            {
                numbers.Add((trial.Name, run.Variant, (await work.ComputeAsync(run.Summary, TestServer.Stop)).Numbers));
            }
        }

        return ResultsDigest.Of(numbers).ToString();
    }
}
