namespace IstPlatform.Cli.Tests;

/// <summary>The edits that docs/reviews.md describes. Their numbers are synthetic.</summary>
internal static class BrydesEdits
{
    public static void AmendHighSeries(Workspace here, string study)
    {
        here.Edit($"{study}/catches.csv", "1978,high,2,female,5,", "1978,high,2,female,55,");
        here.Edit($"{study}/catches_alt_boundary.csv", "1978,high,155,2,female,5,", "1978,high,155,2,female,55,");
    }

    public static void RollForward(Workspace here, string study)
    {
        foreach (var table in new[] { "catches.csv", "catches_alt_boundary.csv", "catches_japan.csv" })
        {
            var latest = File.ReadLines(here[$"{study}/{table}"]).Where(row => row.StartsWith("2005,", StringComparison.Ordinal)).ToList();
            File.AppendAllLines(here[$"{study}/{table}"], Enumerable.Range(2006, 6)
                .SelectMany(_ => latest, (year, row) => $"{year}{row[4..]}"));
        }

        File.AppendAllLines(here[$"{study}/abundance.csv"], ["1W,2010,9500,0.3"]);
        File.AppendAllLines(
            here[$"{study}/mixing_matrices.csv"], ["E,1,1W,1", "E,1,1E,0", "E,1,2,0", "E,2,1W,0", "E,2,1E,1", "E,2,2,gamma_1"]);
        here.Edit($"{study}/study.yaml", "management: 2006", "management: 2012");
        here.Edit($"{study}/study.yaml", "\nvariants:", "  Br29: {weight: medium, use: [msyr-1], mixing: {matrix: E}}\n\nvariants:");
    }
}
