namespace IstPlatform.Cli.Tests;

/// <summary>A small, synthetic study that is quick to run: two stocks, of which J has incidental catches and separate advice.</summary>
internal static class TwoStocks
{
    public const string Name = "two-stocks";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["catches.csv"] = "year,sex,coast,sea\n2000,female,40,90\n2000,male,40,90\n2001,female,30,80\n2001,male,30,80\n",
        ["abundance.csv"] = "year,sub_area,estimate,sampling_cv\n2000,coast,3000,0.2\n2000,sea,9000,0.2\n",
        ["mixing.csv"] = "matrix,stock,sub_area,entry\nA,J,coast,1\nA,J,sea,0\nA,O,coast,1\nA,O,sea,9\n",
        ["nets.csv"] = "year,sub_area,catch\n2001,coast,10\n",
        ["split.csv"] = "sub_area,sex,share\ncoast,female,1\ncoast,male,1\n",
        ["study.yaml"] = $$$"""
            name: {{{Name}}}
            model: whale
            replicates: 2
            settings:
              years: {first: 2000, management: 2002, projected: 20}
              sub_areas: [coast, sea]
              biology: {plus_group: 10, mortality: 0.08, maturity: 5, msyr: 0.04}
              mixing: {table: mixing.csv, matrix: A}
              catches: catches.csv
              incidental: {nets: {past: nets.csv, split: split.csv, reference: {catch: 10, from: 2001} } }
              abundance: abundance.csv
              conditioning: {likelihood: {abundance: {} } }
              verdicts: {separate: {stock: J, hypothesis: {nets: few} } }
              plots: false
            trials: {T: {} }
            variants: {V0: {procedure: none}, V1: {procedure: fixed, catch: {coast: 10} }, V2: {procedure: fixed, catch: {coast: 40} } }
            """,
    };

    /// <summary>Writes it to a folder of its name, and gives the path.</summary>
    public static string WriteTo(Workspace workspace)
    {
        Directory.CreateDirectory(workspace[Name]);
        foreach (var (file, text) in Files)
        {
            File.WriteAllText(workspace[$"{Name}/{file}"], text);
        }

        return workspace[Name];
    }
}
