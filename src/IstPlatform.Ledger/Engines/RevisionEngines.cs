using IstPlatform.Engine;
using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Engines;

/// <summary>The engines that have read one revision's files. Each keeps what it computes until this is disposed of.</summary>
/// <param name="reading">As this build reads the files.</param>
public sealed class RevisionEngines(
    StudyFiles files, StudyOverrides overrides, StudyReading reading, IRecord record, int workers, Action? onReplicate = null) : IDisposable
{
    private readonly Dictionary<Digest, EngineProcess> hosted = [];

    /// <summary>This build, in this process.</summary>
    public IEngine Own { get; } = new OwnEngine(new StudyEngine(reading, record, workers, onReplicate));

    /// <summary>Starts a child process when an engine is first asked for.</summary>
    public async Task<IEngine> HostAsync(TrustedEngine engine, CancellationToken cancellation)
    {
        if (!hosted.TryGetValue(engine.Files.Hash, out var process))
        {
            hosted[engine.Files.Hash] = process = new EngineProcess(record);
            StudyFile[] contents = [.. files.Contents.Select(file => new StudyFile(file.Key, file.Value))];
            await process.StartAsync(
                engine.Files, new Opening(EngineChannel.Protocol, contents, overrides.Seed, overrides.Replicates, workers), cancellation);
        }

        return process;
    }

    public void Dispose() => hosted.Values.ToList().ForEach(process => process.Dispose());

    /// <summary>Reports a computation that throws as a hosted engine does.</summary>
    private sealed class OwnEngine(StudyEngine engine) : IEngine
    {
        public Opened Opened => engine.Opened;

        public async Task<EngineReply> AskAsync(EngineRequest request, CancellationToken cancellation)
        {
            try
            {
                return await engine.AskAsync(request, cancellation);
            }
            catch (Exception error) when (error is not (OperationCanceledException or LedgerException))
            {
                return new EngineReply(null) { Failure = error.Message };
            }
        }
    }
}
