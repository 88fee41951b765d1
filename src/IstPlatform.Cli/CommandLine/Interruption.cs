using System.Runtime.InteropServices;

namespace IstPlatform.Cli.CommandLine;

/// <summary>Turns the first Ctrl-C, or signal to end, into a cancellation. A later Ctrl-C ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>One key press can arrive twice, from the terminal and from a wrapper that passes it on.</summary>
    private const int EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interruption() =>
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
        ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        var now = Environment.TickCount64;
        if (Interlocked.CompareExchange(ref firstAt, now, 0) == 0)
        {
            _ = source.CancelAsync();
        }

        context.Cancel = context.Signal != PosixSignal.SIGINT || now - firstAt < EchoMilliseconds;
    }
}
