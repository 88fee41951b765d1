using IstPlatform.Modelling;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

/// <summary>A later build of a model may refuse the files of an earlier revision.</summary>
public sealed class UnreadableRevisionTests
{
    private readonly ToyStudy study = Small() with { PastCatch = 7654 };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_changes_of_the_next_revision_are_neither_denied_nor_taken_for_forged(bool isRecordedByLater)
    {
        var database = await TestDatabase.CreateAsync();
        await using var earlier = await TestServer.StartAsync(database);
        await earlier.RunAsync(study);
        await using var later = await TestServer.StartAsync(database, options => options with { StudyReader = new RefusingReader() });
        await (isRecordedByLater ? later : earlier).RunAsync(study with { PastCatch = 7 }, "corrected");

        var found = await (isRecordedByLater ? earlier : later).VerifyAsync(study.Name, replay: true);
        var log = await later.Client.Reviews.ListLogEntriesAsync(new() { Review = study.Name }, cancellationToken: Stop);

        Assert.Empty(found.Problems);
        Assert.Contains("the changes of revision 2 are not confirmed, as the revision before could not be read", found.Caveats);
        Assert.Equal(isRecordedByLater, $"{log}".Contains("study.yaml: changed in ways that are not listed", StringComparison.Ordinal));
    }

    private sealed class RefusingReader : IStudyReader
    {
        public ModelCatalog Models { get; } = new ToyReader().Models;

        public StudyReading Read(StudyFiles files, StudyOverrides overrides) =>
            files.Contents[StudyFiles.Manifest].AsSpan().IndexOf("\"PastCatch\":7654"u8) >= 0
                ? new(null, [new Fault(StudyFiles.Manifest, 1, "unknown key")])
                : new ToyReader().Read(files, overrides);
    }
}
