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
        using var bytes = new MemoryStream();
        using (var text = new StreamWriter(bytes, new UTF8Encoding(false)) { NewLine = "\n" })
        using (var csv = new CsvWriter(text, Dialect))
        {
            write(csv);
        }

        return bytes.ToArray();
    }
}
