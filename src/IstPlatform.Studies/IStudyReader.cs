using IstPlatform.Modelling;

namespace IstPlatform.Studies;

/// <summary>Values from the command line that replace the study's own, and are part of the revision.</summary>
public sealed record StudyOverrides(long? Seed = null, int? Replicates = null);

/// <summary>Either a study and no faults, or no study and every fault found, in the order of files and lines.</summary>
public sealed record StudyReading(Study? Study, IReadOnlyList<Fault> Faults)
{
    /// <summary>They are given beside faults too.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The lines of tables that were taken for titles and notes, and so were not read as data.</summary>
    public IReadOnlyList<IgnoredLine> IgnoredLines { get; init; } = [];
}

/// <summary>Checks a study's files and resolves them to computations. A pure function, safe to call from several threads.</summary>
public interface IStudyReader
{
    ModelCatalog Models { get; }

    StudyReading Read(StudyFiles files, StudyOverrides overrides);

    /// <summary>How large a study says that it is, at a small part of the cost of reading it. Null where that cannot be told.</summary>
    StudySize? Measure(StudyFiles files, StudyOverrides overrides) => null;
}
