using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace IstPlatform.Reports.Streaming;

/// <summary>Writes a table as Apache Parquet, one group of rows at a time. Its metadata name the review, revision and seal.</summary>
internal static class ParquetFile
{
    private const int RowsInAGroup = 1 << 17;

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
        var rows = 0;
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
        }
    }

    private static ColumnBuffer BufferOf(TableColumn column)
    {
        var field = new DataField(column.Name, column.Type, isNullable: column.Type == typeof(int?));
        return column.Type == typeof(string) ? new ColumnBuffer<string>(field, (group, values) => group.WriteAsync(field, values))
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
