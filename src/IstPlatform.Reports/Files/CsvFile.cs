using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace IstPlatform.Reports.Files;

/// <summary>A report's CSV files: UTF-8 as R's read.csv takes it. Every row names its review, revision and seal.</summary>
internal static class CsvFile
{
    private static readonly CsvDialect Dialect = new(True: "TRUE", False: "FALSE", Null: "NA", NaN: "NA", Wording.Printable);

    public static byte[] Header(LongTable table) =>
        Bytes(csv => csv.WriteHeader([.. table.Columns, "review", "revision", "seal", "synthetic"]));

    public static byte[] Rows(LongTable table, V1.Edition edition) => Bytes(csv =>
    {
        var ending = csv.Spell(edition.Review, edition.Revision, edition.Seal?.Code, Wording.IsSynthetic(edition));
        foreach (var row in table.Rows)
        {
            csv.WriteRow(row, ending);
        }
    });

    private static byte[] Bytes(Action<CsvWriter> write)
    {
        // A pipe keeps its bytes in pooled pieces, where a memory stream would copy them all each time that it grew.
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0, minimumSegmentSize: 1 << 16));
        using (var text = new StreamWriter(pipe.Writer.AsStream(), new UTF8Encoding(false), 1 << 14) { NewLine = "\n" })
        using (var csv = new CsvWriter(text, Dialect))
        {
            write(csv);
        }

        pipe.Reader.TryRead(out var written);
        var bytes = written.Buffer.ToArray();
        pipe.Reader.Complete();
        return bytes;
    }
}
