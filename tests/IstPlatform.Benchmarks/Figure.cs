namespace IstPlatform.Benchmarks;

/// <summary>A measured figure beside its target.</summary>
/// <param name="Passes">Null where there is no target.</param>
internal sealed record Figure(string What, string Measured, string Target, bool? Passes)
{
    public static string Header => Line("Name", "Measure", "Figure", "Target", "");

    public static Figure AtMost(string what, double seconds, double limit, string target) =>
        new(what, $"{seconds:F3} s", $"{target} = {limit:F3} s", seconds <= limit);

    public static Figure Megabytes(string what, double bytes, int limit) =>
        new(what, $"{bytes / 1e6:F0} MB", $"{limit} MB", bytes / 1e6 <= limit);

    public static Figure Times(string what, double ratio, double least) => new(what, $"{ratio:F2} times", $"{least} times", ratio >= least);

    public string ToLine(string name) => Line(name, What, Measured, Target, Passes switch { true => "pass", false => "MISS", null => "" });

    private static string Line(string name, string what, string measured, string target, string verdict) =>
        $"{name,-16} {what,-56} {measured,13}  {target,-24} {verdict}".TrimEnd();
}
