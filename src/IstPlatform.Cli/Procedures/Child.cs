using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace IstPlatform.Cli.Procedures;

/// <summary>A user's running program, and the end of what it has written to its standard error.</summary>
internal sealed class Child : IDisposable
{
    private const int LongestTail = 1200;

    /// <summary>How long an ending program gets to finish writing.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(10);

    private readonly StringBuilder tail = new();
    private readonly Task listening;
    private readonly CodeFolder folder;

    /// <exception cref="RunnerException">It cannot be started.</exception>
    public Child(CodeFolder folder, string name)
    {
        this.folder = folder;
        try
        {
            Process = folder.Start();
        }
        catch (Win32Exception error)
        {
            throw new RunnerException($"'{name}' could not be started: {Marshal.GetPInvokeErrorMessage(error.NativeErrorCode)}");
        }

        listening = ListenAsync(Process.StandardError);
    }

    public Process Process { get; }

    /// <summary>Ends when the program has failed. A process that it forked may keep its output open.</summary>
    /// <remarks>Exit code 0 is no failure: a launcher ends so, and leaves the answering to the process that it started.</remarks>
    public Task Failure => field ??= WhenFailedAsync();

    /// <summary>Words the end of a program that has closed its output, or has ended.</summary>
    public async Task<RunnerException> EndedAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(LastWords).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await FailedAsync(Process.HasExited ? $"ended with exit code {Process.ExitCode} and gave no answer" : "closed its output");
    }

    /// <summary>Ends the program, and words its failure.</summary>
    /// <param name="what">What the program did.</param>
    public async Task<RunnerException> FailedAsync(string what)
    {
        Kill();
        await listening.WaitAsync(LastWords).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (tail)
        {
            var said = tail.ToString().ReplaceLineEndings("\n").Trim();
            return new RunnerException($"the program {what}" + (said.Length > 0 ? $". The end of its standard error:\n{said}" : ""));
        }
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }

    private async Task WhenFailedAsync()
    {
        await Process.WaitForExitAsync();
        await (Process.ExitCode == 0 ? new TaskCompletionSource().Task : Task.CompletedTask);
    }

    private void Kill()
    {
        try
        {
            if (!Process.HasExited)
            {
                Process.Kill(entireProcessTree: true);
            }
        }
        catch (Exception error) when (error is Win32Exception or AggregateException or InvalidOperationException)
        {
            // It has just ended, or a part of it is not ours to end.
        }

        folder.EndDescendants();
    }

    private async Task ListenAsync(StreamReader errors)
    {
        using (errors)
        {
            var buffer = new char[4096];
            while (await errors.ReadAsync(buffer) is > 0 and var count)
            {
                lock (tail)
                {
                    tail.Append(buffer, 0, count).Remove(0, Math.Max(0, tail.Length - LongestTail));
                }
            }
        }
    }
}
