using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using IstPlatform.Reports.Files;

namespace IstPlatform.Reports.Streaming;

/// <summary>Writes a <see cref="StreamedTable"/> in one of the API's formats, and hands its bytes on as they are made.</summary>
/// <param name="send">Takes the next bytes, which are valid only until it ends.</param>
public sealed class TableFile(StreamedTable table, V1.Edition edition, Func<ReadOnlyMemory<byte>, Task> send)
{
    private const int ChunkBytes = 1 << 18;
    private const int RowsInAChunk = 4096;

    private static readonly CsvDialect Dialect = new(True: "true", False: "false", Null: "", NaN: "NaN", Wording.Printable);

    /// <summary>The libraries write without waiting, so their bytes gather here between two sends.</summary>
    private readonly Pipe buffer = new(new PipeOptions(pauseWriterThreshold: 0, minimumSegmentSize: ChunkBytes));

    public async Task WriteAsync(V1.TableFormat format)
    {
        var stream = buffer.Writer.AsStream(leaveOpen: true);
        await (format switch
        {
            V1.TableFormat.Parquet => ParquetFile.WriteAsync(table, edition, stream, SendAsync),
            V1.TableFormat.JsonLines => WriteJsonAsync(),
            _ => WriteCsvAsync(stream),
        });
        await SendAsync();
        await buffer.Writer.CompleteAsync();
        await buffer.Reader.CompleteAsync();
    }

    private async Task WriteCsvAsync(Stream stream)
    {
        await using var text = new StreamWriter(stream, new UTF8Encoding(false), ChunkBytes) { NewLine = "\n" };
        using var csv = new CsvWriter(text, Dialect);
        csv.WriteHeader(Array.ConvertAll(table.Columns, column => column.Name));
        await EachRowAsync(row => csv.WriteRow(row));
    }

    private async Task WriteJsonAsync()
    {
        await using var json = new Utf8JsonWriter(buffer.Writer);
        await EachRowAsync(row =>
        {
            json.WriteStartObject();
            foreach (var (column, value) in table.Columns.Zip(row))
            {
                json.WritePropertyName(column.Name);
                JsonSerializer.Serialize(json, value is double number && !double.IsFinite(number) ? null : value);
            }

            json.WriteEndObject();
            json.Flush();
            json.Reset();
            System.Buffers.BuffersExtensions.Write(buffer.Writer, "\n"u8);
        });
    }

    private async Task EachRowAsync(Action<object?[]> write)
    {
        var (row, written) = (new object?[table.Columns.Length], 0L);
        await foreach (var block in table.Blocks)
        {
            for (var i = 0; i < block.Count; i++)
            {
                for (var column = 0; column < row.Length; column++)
                {
                    row[column] = block.At(i, column);
                }

                write(row);
                if (++written % RowsInAChunk == 0)
                {
                    await SendAsync();
                }
            }
        }
    }

    private async Task SendAsync()
    {
        await buffer.Writer.FlushAsync();
        if (buffer.Reader.TryRead(out var written))
        {
            foreach (var piece in written.Buffer)
            {
                await send(piece);
            }

            buffer.Reader.AdvanceTo(written.Buffer.End);
        }
    }
}
