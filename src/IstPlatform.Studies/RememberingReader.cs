using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Studies;

/// <summary>Keeps its last reading, so that a command and the server in its process read a study once between them.</summary>
public sealed class RememberingReader(IStudyReader reader) : IStudyReader
{
    private volatile Last? last;

    public ModelCatalog Models => reader.Models;

    public StudyReading Read(StudyFiles files, StudyOverrides overrides)
    {
        var digest = files.Digest;
        return last is { } known && known.Files == digest && known.Overrides == overrides
            ? known.Reading
            : (last = new Last(digest, overrides, reader.Read(files, overrides))).Reading;
    }

    public StudySize? Measure(StudyFiles files, StudyOverrides overrides) => reader.Measure(files, overrides);

    private sealed record Last(Digest Files, StudyOverrides Overrides, StudyReading Reading);
}
