using IstPlatform.Modelling;

namespace IstPlatform.Studies.Tests;

public class RememberingReaderTests
{
    private static readonly StudyFiles Files = new([KeyValuePair.Create(StudyFiles.Manifest, "name: small"u8.ToArray())]);

    [Fact]
    public async Task A_study_that_is_being_read_is_not_read_again()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var begun = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var reader = new RememberingReader(new Reader(() =>
        {
            begun.TrySetResult();
            Thread.Sleep(200);
        }));

        var first = Task.Run(() => reader.Read(Files, new()), cancellation);
        await begun.Task;
        var second = reader.Read(Files, new());

        Assert.Same(await first, second);
        Assert.NotSame(second, reader.Read(Files, new(Seed: 2)));
    }

    [Fact]
    public void A_reading_that_threw_is_tried_again()
    {
        var tries = 0;
        var reader = new RememberingReader(new Reader(() => ArgumentOutOfRangeException.ThrowIfZero(tries++)));

        Assert.Throws<ArgumentOutOfRangeException>(() => reader.Read(Files, new()));
        Assert.Empty(reader.Read(Files, new()).Faults);
    }

    private sealed class Reader(Action whileReading) : IStudyReader
    {
        public ModelCatalog Models => ModelCatalog.Bundled;

        public StudyReading Read(StudyFiles files, StudyOverrides overrides)
        {
            whileReading();
            return new StudyReading(null, []);
        }
    }
}
