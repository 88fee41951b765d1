namespace IstPlatform.Modelling;

/// <summary>Something wrong with a study.</summary>
/// <param name="File">Relative to the study's folder.</param>
/// <param name="Line">From 1; 0 where the fault is the whole file's.</param>
public sealed record Fault(string File, int Line, string Cause)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}: {Cause}" : $"{File}: {Cause}";
}
