namespace IstPlatform.Modelling;

/// <summary>A line of a table that was not read as data.</summary>
/// <param name="TakenFor">"title" or "note".</param>
public sealed record IgnoredLine(string File, int Line, string TakenFor, string Text);
