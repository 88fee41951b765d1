using System.IO.Compression;
using IstPlatform.Server.Web.Drafting;
using static IstPlatform.Reports.Tests.Reviewing.Secretariat;

namespace IstPlatform.Reports.Tests.Reviewing;

public sealed class DraftFileTests
{
    /// <param name="clash">The line at which the edits clash, or 0.</param>
    [Theory]
    [InlineData("A b c d", "a b c D", 0, "A b c D", "A b c D")]
    [InlineData("a B c d", "a b C d", 0, "a B C d", "a B C d")]
    [InlineData("x a b c d", "a b d y", 0, "x a b d y", "x a b d y")]
    [InlineData("A b c d", "A B c d", 0, "A B c d", "A B c d")]
    [InlineData("A B c d", "a X c D", 2, "A B c D", "A X c D")]
    [InlineData("a b x c d", "a b y c d", 3, "a b x c d", "a b y c d")]
    [InlineData("a d", "A b C d", 2, "A d", "A b C d")]
    public void Two_edits_of_the_lines_a_b_c_d_are_put_together(string ours, string theirs, int clash, string weWin, string theyWin)
    {
        foreach (var (choice, expected) in new[] { (Keep.Ours, weWin), (Keep.Theirs, theyWin) })
        {
            var merge = Merge.Of(Island(Lines("a b c d")), Island(Lines(ours)), Island(Lines(theirs)), _ => choice);

            Assert.Equal(clash, merge.Conflicts.SingleOrDefault()?.Lines.Single() ?? 0);
            Assert.Equal(Lines(expected), System.Text.Encoding.UTF8.GetString(merge.Files["study.yaml"]));
        }

        static string Lines(string words) => words.Replace(' ', '\n') + "\n";
    }

    /// <param name="lines">How many places clash: -1 for none, and 0 where the file is chosen whole.</param>
    [Theory]
    [InlineData("f,m|1,2|3,4|", "f,m|1,2|5,6|", 1, "f,m|1,2|5,6|3,4|")]
    [InlineData("f,m|1,7|", "f,m|1,2|5,6|", -1, "f,m|1,7|5,6|")]
    [InlineData("m,f|2,1|", "f,m|1,2|5,6|", 0, "m,f|2,1|")]
    public void Rows_are_put_together_with_their_line_ends_but_not_under_two_headings(string ours, string theirs, int lines, string both)
    {
        var merge = Merge.Of(Table("f,m|1,2|"), Table(ours), Table(theirs), _ => Keep.Both);

        Assert.Equal(lines, merge.Conflicts.SingleOrDefault()?.Lines.Length ?? -1);
        Assert.Equal(Table(both).Contents, merge.Files);

        static Modelling.StudyFiles Table(string rows) =>
            new([new("catches.csv", System.Text.Encoding.UTF8.GetBytes(rows.Replace("|", "\r\n", StringComparison.Ordinal)))]);
    }

    [Fact]
    public void A_workbook_that_both_changed_and_a_file_that_one_removed_are_chosen_whole()
    {
        var merge = Merge.Of(Study(1, "a"), Study(2, "b"), Study(3, null), _ => Keep.Theirs);

        Assert.Equal([("book.xlsx", 0), ("notes.txt", 0)], merge.Conflicts.Select(each => (each.Path, each.Lines.Length)));
        Assert.Equal(Study(3, null).Contents, merge.Files);

        static Modelling.StudyFiles Study(byte cell, string? notes) => new(
        [
            new("book.xlsx", [.. "PK\u0003\u0004"u8, cell]),
            .. notes is null ? [] : new[] { KeyValuePair.Create("notes.txt", System.Text.Encoding.UTF8.GetBytes(notes)) },
        ]);
    }

    [Theory]
    [InlineData("study.yaml data/a.csv", "data/a.csv study.yaml")]
    [InlineData("s/ s/study.yaml s/old/study.yaml s/.git/x s/~$a.xlsx __MACOSX/s/._a", "old/study.yaml study.yaml")]
    [InlineData(@"s\study.yaml s\data\a.csv", "data/a.csv study.yaml")]
    [InlineData("./study.yaml ./a.csv", "a.csv study.yaml")]
    [InlineData(".s/study.yaml .s/a.csv .s/.git/x .DS_Store __MACOSX/.s/._a", "a.csv study.yaml")]
    [InlineData(".b/study.yaml study/study.yaml study/a.csv", "a.csv study.yaml")]
    [InlineData("s/.old/study.yaml s/a.csv", "s/a.csv: it lies outside s/.old/")]
    [InlineData("a.csv", "study.yaml: no such file")]
    [InlineData("s/study.yaml t/a.csv", "t/a.csv: it lies outside s/")]
    [InlineData("study.yaml ../a.csv", "../a.csv: a file's path must stay inside")]
    [InlineData("study.yaml a.csv a.csv", "a.csv: it was sent twice")]
    public void A_zip_file_gives_the_folder_of_its_study_or_says_why_not(string entries, string expected)
    {
        var (files, faults) = StudyArchive.Unpack("s.zip", new MemoryStream(Zip(entries, [1])));

        Assert.StartsWith(expected, files is null ? $"{faults[0]}" : string.Join(' ', files.Contents.Keys), StringComparison.Ordinal);
    }

    [Fact]
    public void A_zip_file_that_is_altered_or_unpacks_too_large_is_refused()
    {
        var altered = Zip("study.yaml", "catch 100"u8.ToArray(), CompressionLevel.NoCompression);
        altered[altered.AsSpan().IndexOf("100"u8)] = (byte)'9';

        Assert.Contains("it is damaged", Cause(altered), StringComparison.Ordinal);
        Assert.Contains("at most 1000 files and 64 MiB", Cause(Zip("study.yaml a b", new byte[22 << 20])), StringComparison.Ordinal);

        static string Cause(byte[] zip) => Assert.Single(StudyArchive.Unpack("s.zip", new MemoryStream(zip)).Faults).Cause;
    }

    private static byte[] Zip(string entries, byte[] content, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var name in entries.Split(' '))
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
