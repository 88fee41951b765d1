using System.CommandLine;
using System.Text;
using System.Text.Json;
using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

/// <summary>A command that streams a long table from the server, to standard output or to a file.</summary>
internal abstract class TableCommand : IstCommand
{
    private const int MostRowsShown = 1000;

    private readonly Option<string> path;
    private readonly Option<bool> force;

    protected TableCommand(string name, string description)
        : base(name, description)
    {
        Review = AddReviewArgument();
        AsOf = new AsOfFlags(this);
        Replicates = AddOption(Flags.Wholes("--replicates", "Only the replicates with these numbers."));
        path = AddOption(Flags.Text("--out", "FILE", "Write to this file. One that ends in .parquet or .json has that format."));
        force = AddOption(Flags.Switch("--force", "Replace that file if it exists."));
    }

    protected Argument<string> Review { get; }

    protected AsOfFlags AsOf { get; }

    protected Option<int[]?> Replicates { get; }

    /// <summary>Where neither <c>--format</c> nor <c>--out</c> is given.</summary>
    protected abstract Format UsualFormat { get; }

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var target = call.Value(path) is { } given ? OutputFile.Checked(given, call.Value(force), $"{Name}.parquet") : null;
        var format = call.Value(GlobalFlags.Format) ?? Path.GetExtension(target)?.ToLowerInvariant() switch
        {
            null => UsualFormat,
            ".parquet" => Format.Parquet,
            ".json" => Format.Json,
            _ => Format.Csv,
        };
        if (format == Format.Table)
        {
            await (target is null ? ShowAsync(call) : throw CommandException.BadInput("--out writes csv, json or parquet, not a table."));
        }
        else if (target is not null)
        {
            await OutputFile.WriteAsync(target, call.Value(force), file => CopyAsync(call, format, file));
            Messages.Line($"Wrote {call.Value(path)}: {Words.Count(new FileInfo(target).Length, "byte")}.");
        }
        else
        {
            await using var output = format != Format.Parquet || Console.IsOutputRedirected
                ? Console.OpenStandardOutput()
                : throw CommandException.BadInput("Parquet is not text. Name a file with --out.");
            await CopyAsync(call, format, output);
        }

        return ExitCode.Done;
    }

    protected abstract AsyncServerStreamingCall<TableChunk> Export(Invocation call, IstClient client, TableFormat format);

    /// <summary>Prints the first rows for a person to read.</summary>
    protected virtual async Task ShowAsync(Invocation call)
    {
        using var export = Export(call, await call.ConnectAsync(), TableFormat.JsonLines);
        var (head, text) = (await HeadAsync(export, call), new StringBuilder());
        var lines = 0;
        while (lines <= MostRowsShown && await export.ResponseStream.MoveNext(call.Cancellation))
        {
            // The server escapes all that is not ASCII, so a chunk cannot end within a letter.
            text.Append(export.ResponseStream.Current.Chunk.ToStringUtf8());
            lines += export.ResponseStream.Current.Chunk.Span.Count((byte)'\n');
        }

        var rows = text.ToString().Split('\n')[..Math.Min(lines, MostRowsShown)].Select(line => JsonElement.Parse(line)).ToList();
        call.Out.Title(head.Edition);
        call.Out.Gap();
        if (rows.Count > 0)
        {
            var table = new TextTable(2, [.. rows[0].EnumerateObject().Select(cell =>
                cell.Value.ValueKind is JsonValueKind.Number or JsonValueKind.Null ? Column.Number(cell.Name) : Column.Text(cell.Name))]);
            rows.ForEach(row => table.Add([.. row.EnumerateObject().Select(cell => Spell(cell.Value))]));
            call.Out.Table(table);
        }

        call.Out.Line(lines > MostRowsShown ? $"These are the first {Words.Count(MostRowsShown, "row")}. --format csv gives them all."
            : $"{Words.Count(lines, "row")}.");
        call.Out.Seal(head.Edition);

        static string Spell(JsonElement value) => value.ValueKind switch
        {
            JsonValueKind.Number => Words.Short(value.GetDouble()),
            JsonValueKind.Null => Words.Short(double.NaN),
            JsonValueKind.String => value.GetString()!,
            _ => value.GetRawText(),
        };
    }

    private static async Task<TableChunk> HeadAsync(AsyncServerStreamingCall<TableChunk> export, Invocation call)
    {
        await export.ResponseStream.MoveNext(call.Cancellation);
        export.ResponseStream.Current.Caveats.ToList().ForEach(Messages.Line);
        return export.ResponseStream.Current;
    }

    /// <summary>The edition's fields, with the lines of the table as the list <c>rows</c>.</summary>
    private static async Task CopyJsonAsync(TableChunk head, IAsyncEnumerable<TableChunk> chunks, Stream target)
    {
        await using var writer = new StreamWriter(target, new UTF8Encoding(false), leaveOpen: true);
        var fields = Json.ToText(head.Edition.ToJson(("caveats", head.Caveats)));
        await writer.WriteAsync($"{fields[..^"\n}".Length]},\n  \"rows\": [");
        var between = "\n";
        await foreach (var text in chunks.Select(each => each.Chunk.ToStringUtf8()).Where(text => text.Length > 0))
        {
            await writer.WriteAsync(between + text.TrimEnd('\n').Replace("\n", ",\n", StringComparison.Ordinal));
            between = text.EndsWith('\n') ? ",\n" : "";
        }

        await writer.WriteAsync("\n  ]\n}\n");
    }

    private async Task CopyAsync(Invocation call, Format format, Stream target)
    {
        using var export = Export(call, await call.ConnectAsync(),
            format switch { Format.Parquet => TableFormat.Parquet, Format.Json => TableFormat.JsonLines, _ => TableFormat.Csv });
        var (head, chunks) = (await HeadAsync(export, call), export.ResponseStream.ReadAllAsync(call.Cancellation));
        if (format == Format.Json)
        {
            await CopyJsonAsync(head, chunks, target);
            return;
        }

        EditionView.Warn(head.Edition);
        await foreach (var each in chunks)
        {
            await target.WriteAsync(each.Chunk.Memory, call.Cancellation);
        }
    }
}
