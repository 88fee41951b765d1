using IstPlatform.Modelling;

namespace IstPlatform.Studies;

/// <summary>What <c>--strict</c> does to a reading.</summary>
public static class StrictReading
{
    public static StudyReading WithWarningsAsFaults(this StudyReading reading) => reading.Warnings.Count == 0
        ? reading
        : reading with { Study = null, Faults = [.. reading.Faults, .. reading.Warnings.Select(AsFault)] };

    private static Fault AsFault(Warning warning) => new(warning.File, warning.Line, $"{warning.Cause} [{warning.Kind}]");
}
