using System.Text;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Engine.Protocol;

/// <summary>One end of the talk between a host and an engine, in which each message is a line of canonical JSON.</summary>
public sealed class EngineChannel(TextReader input, TextWriter output)
{
    /// <summary>Raise it for what an earlier engine would misread. Hosts and engines must go on speaking every earlier one.</summary>
    public const int Protocol = 1;

    public async Task SendAsync<T>(T message, CancellationToken cancellation = default)
    {
        await output.WriteLineAsync(Encoding.UTF8.GetString(Canonical.ToBytes(message)).AsMemory(), cancellation);
        await output.FlushAsync(cancellation);
    }

    /// <summary>Null once the other end has closed.</summary>
    public async Task<T?> ReceiveAsync<T>(CancellationToken cancellation = default)
        where T : class =>
        await input.ReadLineAsync(cancellation) is { } line ? Canonical.FromBytes<T>(Encoding.UTF8.GetBytes(line)) : null;

    /// <summary>Takes the engine's part until the host closes the channel.</summary>
    public async Task ServeAsync(Func<Opening, IRecord, IEngine> open)
    {
        var opening = await ReceiveAsync<Opening>() ?? throw new EndOfStreamException();
        if (opening.Protocol > Protocol)
        {
            await SendAsync(new EngineMessage(new Opened(null, $"it speaks protocol {Protocol}, not {opening.Protocol}")));
            return;
        }

        using var record = new HostsRecord(this);
        var engine = open(opening, record);
        await SendAsync(new EngineMessage(engine.Opened));
        while (await ReceiveAsync<EngineRequest>() is { } request)
        {
            await SendAsync(new EngineMessage(Reply: await ReplyAsync(engine, request)));
        }
    }

    private static async Task<EngineReply> ReplyAsync(IEngine engine, EngineRequest request)
    {
        try
        {
            return await engine.AskAsync(request, CancellationToken.None);
        }
        catch (Exception error)
        {
            return new EngineReply(null) { Failure = error.GetBaseException().Message };
        }
    }

    private sealed class HostsRecord(EngineChannel channel) : IRecord, IDisposable
    {
        private readonly SemaphoreSlim turn = new(1);

        public async Task<StoredOutput[]> ReadAsync(OutputName name)
        {
            await turn.WaitAsync();
            try
            {
                await channel.SendAsync(new EngineMessage(Read: name));
                return await channel.ReceiveAsync<StoredOutput[]>() ?? throw new EndOfStreamException();
            }
            finally
            {
                turn.Release();
            }
        }

        public void Dispose() => turn.Dispose();
    }
}
