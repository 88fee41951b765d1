namespace IstPlatform.Modelling;

/// <param name="TakenFor">"title" or "note".</param>
public sealed record IgnoredLine(string File, int Line, string TakenFor, string Text);
