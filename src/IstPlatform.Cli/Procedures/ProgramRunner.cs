using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using IstPlatform.Cli.Output;
using IstPlatform.Procedures;

namespace IstPlatform.Cli.Procedures;

/// <summary>A program that is started once, and answers each line of JSON with one.</summary>
internal sealed class ProgramRunner(LocalCode local) : Runner(local)
{
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(5);

    private Child? child;
    private PipeReader? output;

    public override async Task<Answer> AskAsync(ReadOnlyMemory<byte> question, IReadOnlyList<string> areas, CancellationToken cancellation)
    {
        child ??= new Child(Folder, Code.Command[0]);
        output ??= PipeReader.Create(child.Process.StandardOutput.BaseStream);
        byte[]? line;
        try
        {
            var exchange = ExchangeAsync(child.Process.StandardInput.BaseStream, output, question);
            await Task.WhenAny(exchange, child.Failure).WaitAsync(Code.Patience, cancellation);
            if (!exchange.IsCompleted)
            {
                Folder.EndDescendants(); // That closes the output, once all that was written to it has been read.
            }

            line = await exchange.WaitAsync(TimeToClose, cancellation);
        }
        catch (TimeoutException)
        {
            throw await (child.Process switch
            {
                { HasExited: false } => child.FailedAsync($"{TooSlow}; it must flush its output after each line"),
                { ExitCode: 0 } => child.FailedAsync($"ended with exit code 0, but left a process that kept its output open and {TooSlow}"),
                _ => child.EndedAsync(),
            });
        }

        Answer answer;
        try
        {
            answer = line is null ? throw await child.EndedAsync() : JsonLines.ReadAnswer(line, areas);
        }
        catch (FormatException error)
        {
            throw await child.FailedAsync($"answered {Excerpt(Encoding.UTF8.GetString(line!).Trim())}, but {error.Message}");
        }

        if (areas.Count > 1 && Local.IsFirstAnswerForSeveralAreas() && !NamesItsLimits(line))
        {
            Messages.Line($"Warning: the limits of '{string.Join(' ', Code.Command)}' have no names, so they go to "
                + $"{string.Join(", ", areas)}, in that order. To be sure, give \"limits\" as an object by area.");
        }

        // A spare line would be taken for the next question's answer.
        return Unread(output) is { } spare
            ? throw await child.FailedAsync($"wrote more than one line for a question, ending with {Excerpt(spare)}")
            : answer;
    }

    /// <summary>The end of its input tells a program to leave.</summary>
    public override void Dispose()
    {
        using (child)
        {
            child?.Process.StandardInput.BaseStream.Dispose();
            child?.Process.WaitForExit(TimeToLeave);
            child?.Process.StandardOutput.Dispose();
        }

        base.Dispose();
    }

    private static bool NamesItsLimits(byte[] answer) => JsonElement.Parse(answer).EnumerateObject()
        .Any(member => member is { Name: "limit" or "limits", Value.ValueKind: JsonValueKind.Object });

    private static string? Unread(PipeReader output)
    {
        if (!output.TryRead(out var read))
        {
            return null;
        }

        var text = read.Buffer.IsEmpty ? null : Encoding.UTF8.GetString(read.Buffer).Trim();
        output.AdvanceTo(read.Buffer.End);
        return text;
    }

    /// <summary>Gives null if the program has gone. A line that is too long is cut off just beyond the limit.</summary>
    private static async Task<byte[]?> ExchangeAsync(Stream input, PipeReader output, ReadOnlyMemory<byte> question)
    {
        try
        {
            byte[] line = [.. question.Span, (byte)'\n'];
            await input.WriteAsync(line);
        }
        catch (IOException)
        {
            return null;
        }

        while (true)
        {
            var read = await output.ReadAsync();
            var end = read.Buffer.PositionOf((byte)'\n');
            if (end is not null || read.Buffer.Length > JsonLines.MaxAnswerBytes)
            {
                var answer = read.Buffer.Slice(0, end is { } found ? read.Buffer.GetPosition(1, found) : read.Buffer.End);
                var bytes = answer.ToArray();
                output.AdvanceTo(answer.End);
                return bytes;
            }

            if (read.IsCompleted)
            {
                return null;
            }

            output.AdvanceTo(read.Buffer.Start, read.Buffer.End);
        }
    }
}
