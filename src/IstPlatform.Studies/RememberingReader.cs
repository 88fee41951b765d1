using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Studies;

/// <summary>
/// Keeps its last reading, even one that is under way, so that a command and the server in its process read a study once between them.
/// </summary>
public sealed class RememberingReader(IStudyReader reader) : IStudyReader
{
    private volatile Last? last;

    public ModelCatalog Models => reader.Models;

    public StudyReading Read(StudyFiles files, StudyOverrides overrides)
    {
        var digest = files.Digest;
        var wanted = last is { } known && known.Files == digest && known.Overrides == overrides
            ? known
            : last = new Last(digest, overrides, new(() => reader.Read(files, overrides)));
        try
        {
            return wanted.Reading.Value;
        }
        catch
        {
            last = null; // The cause may pass, as a lack of memory does.
            throw;
        }
    }

    public StudySize? Measure(StudyFiles files, StudyOverrides overrides) => reader.Measure(files, overrides);

    private sealed record Last(Digest Files, StudyOverrides Overrides, Lazy<StudyReading> Reading);
}
