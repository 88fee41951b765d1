using System.Text.Json;

namespace IstPlatform.Cli.Tests;

/// <summary>Reads the JSON of <c>run</c> and <c>plan</c>.</summary>
internal static class RunOutput
{
    public static int Total(this JsonElement run, string count) =>
        run.GetProperty("trials").EnumerateArray().Sum(trial => trial.GetProperty(count).GetInt32());

    /// <summary>The trials for which a count is not 0.</summary>
    public static string[] TrialsWith(this JsonElement run, string count) =>
    [
        .. run.GetProperty("trials").EnumerateArray().Where(trial => trial.GetProperty(count).GetInt32() > 0)
            .Select(trial => trial.GetProperty("trial").GetString()!),
    ];

    public static string Digest(this JsonElement run) => run.GetProperty("results_digest").GetString()!;
}
