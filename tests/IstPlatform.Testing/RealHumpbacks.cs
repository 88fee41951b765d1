namespace IstPlatform.Testing;

/// <summary>The two humpback studies of examples/, with the real tables that are not shipped.</summary>
public static class RealHumpbacks
{
    public const string Absent = "The reference data of humpback whales are not here.";

    public static bool IsHere => Repository.ReferenceData("humpback/catches.csv") is not null;

    /// <summary>The text of each file of the study for examples/model.</summary>
    public static Dictionary<string, string> WithoutAges() => Files("model/humpback", Text("catches.csv"));

    /// <summary>The same for the whale model, whose one catch series has the means of the Reference scenario's priors.</summary>
    public static Dictionary<string, string> WithAges() =>
        Files("humpback", "year,catch\n" + string.Concat(Rows("catches.csv").Select(row =>
    {
        var mean = (1.0185 * row.Number("modern_core")) + (1.71 * (row.Number("premodern_min") + row.Number("premodern_max")) / 2);
        return FormattableString.Invariant($"{row["year"]},{mean}\n");
    })) + "2018,0\n");

    /// <summary>By the name of our trial or set, and then by the authors' name for the quantity.</summary>
    public static Dictionary<(string Trial, string Quantity), double> PublishedMedians() => Rows("published_posteriors.csv").ToDictionary(
        row => (row["scenario"].Replace(' ', '-'), row["quantity"]), row => row.Number("median"));

    private static Dictionary<string, string> Files(string example, string catches) => new()
    {
        ["study.yaml"] = File.ReadAllText(Path.Combine(Repository.Root, "examples", example, "study.yaml")),
        ["catches.csv"] = catches,
        ["abundance.csv"] = Text("abundance.csv"),
    };

    private static string Text(string table) => File.ReadAllText(Repository.ReferenceData($"humpback/{table}")!);

    private static List<Dictionary<string, string>> Rows(string table) => Repository.ReferenceRows($"humpback/{table}");
}
