namespace IstPlatform.Modelling;

/// <summary>What a <see cref="Fact"/> is about. A revision's changes are grouped by it.</summary>
public enum Topic
{
    Setting,
    Trial,
    Variant,
    Catch,
    Survey,
    Data,
}

/// <summary>One setting or data cell of a study, named in the field's terms.</summary>
/// <param name="Subject">Unique in its study, such as "high catch series, 1978, sub-area 2, females".</param>
public sealed record Fact(Topic Topic, string Subject, string Value, string File, int Line)
{
    /// <summary>The value of a trial, variant, option or level that has no other fact to show that it is there.</summary>
    internal const string NoSettings = "with no settings of its own";

    /// <summary>The value of any other map that has no keys.</summary>
    internal const string EmptyMap = "{}";
}
