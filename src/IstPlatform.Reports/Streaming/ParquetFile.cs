using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace IstPlatform.Reports.Streaming;

/// <summary>Writes a table as Apache Parquet, one group of rows at a time. Its metadata name the review, revision and seal.</summary>
internal static class ParquetFile
{
    private const int RowsInAGroup = 1 << 16;

    /// <summary>A group's garbage outlives the young collections, and the runtime would let 200 MB of it gather.</summary>
    private const int GroupsBetweenCollections = 32;

    /// <param name="send">Called after each group.</param>
    public static async Task WriteAsync(StreamedTable table, V1.Edition edition, Stream target, Func<Task> send)
    {
        var columns = Array.ConvertAll(table.Columns, BufferOf);
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        foreach (var column in table.Columns.Where(each => each.Type == typeof(string)))
        {
            options.ColumnEncodingHints[column.Name] = EncodingHint.Dictionary;
        }

        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(each => each.Field)), target, options);
        writer.CustomMetadata = new Dictionary<string, string>
        {
            ["review"] = edition.Review,
            ["revision"] = edition.Revision.ToString(CultureInfo.InvariantCulture),
            ["seal"] = edition.Seal?.Code ?? "",
            ["synthetic"] = Wording.IsSynthetic(edition) ? "true" : "false",
        };
        var (rows, groups) = (0, 0);
        await foreach (var block in table.Blocks)
        {
            for (var i = 0; i < columns.Length; i++)
            {
                columns[i].Add(block.Cells[i], rows, block.Count);
            }

            if ((rows += block.Count) >= RowsInAGroup)
            {
                await WriteGroupAsync();
            }
        }

        if (rows > 0)
        {
            await WriteGroupAsync();
        }

        async Task WriteGroupAsync()
        {
            using (var group = writer.CreateRowGroup())
            {
                foreach (var column in columns)
                {
                    await column.WriteAsync(group, rows);
                }
            }

            rows = 0;
            await send();
            if (++groups % GroupsBetweenCollections == 0)
            {
                GC.Collect();
            }
        }
    }

    private static ColumnBuffer BufferOf(TableColumn column)
    {
        var field = new DataField(column.Name, column.Type, isNullable: column.Type == typeof(int?));
        return column.Type == typeof(string) ? new TextBuffer(field)
            : column.Type == typeof(int?) ? new ColumnBuffer<int?>(field, (group, values) => group.WriteAsync<int>(field, values))
            : column.Type == typeof(int) ? Plain<int>()
            : column.Type == typeof(bool) ? Plain<bool>()
            : Plain<double>();

        ColumnBuffer<T> Plain<T>()
            where T : struct => new(field, (group, values) => group.WriteAsync<T>(field, values));
    }

    private abstract class ColumnBuffer(DataField column)
    {
        public DataField Field => column;

        public abstract void Add(object? cell, int at, int count);

        public abstract Task WriteAsync(ParquetRowGroupWriter group, int count);
    }

    /// <summary>Holds text in the library's own form. Given strings, it would make that form afresh for every cell.</summary>
    private sealed class TextBuffer(DataField column) : ColumnBuffer(column)
    {
        private readonly ColumnBuffer<ReadOnlyMemory<char>> texts =
            new(column, (group, values) => group.WriteAsync<ReadOnlyMemory<char>>(column, values));

        public override void Add(object? cell, int at, int count) => texts.Add(
            cell is string[] each ? Array.ConvertAll(each, text => text.AsMemory()) : ((string?)cell).AsMemory(), at, count);

        public override Task WriteAsync(ParquetRowGroupWriter group, int count) => texts.WriteAsync(group, count);
    }

    private sealed class ColumnBuffer<T>(DataField column, Func<ParquetRowGroupWriter, ArraySegment<T>, Task> write) : ColumnBuffer(column)
    {
        private T[] values = [];

        public override void Add(object? cell, int at, int count)
        {
            if (at + count > values.Length)
            {
                Array.Resize(ref values, 2 * (at + count));
            }

            if (cell is T[] each)
            {
                each.CopyTo(values, at);
            }
            else
            {
                values.AsSpan(at, count).Fill((T)cell!);
            }
        }

        public override Task WriteAsync(ParquetRowGroupWriter group, int count) => write(group, new ArraySegment<T>(values, 0, count));
    }
}
