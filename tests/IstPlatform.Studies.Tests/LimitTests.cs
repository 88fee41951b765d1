using System.IO.Compression;
using System.Text;
using IstPlatform.Modelling;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests;

/// <summary>Input past a stated limit is refused, and little memory is taken on the way.</summary>
public sealed class LimitTests
{
    private const string Header = "year,sub_area,sex,catch\n";

    private static readonly string ThousandRows = Repeat(1000, _ => "1\n");
    private static readonly SmallStudy Clean = SmallStudy.Clean;
    private static readonly byte[] Book = Books.Of(null, ("a", SmallStudy.Catches));

    private static readonly Dictionary<string, (Func<SmallStudy> Study, string Fault)> Cases = new()
    {
        ["length"] = (() => Clean.WithTrials("#" + new string('x', 1 << 20)), "study.yaml:1: it is longer than 1048576 characters"),
        ["keys"] = (() => Clean.WithTrials(Repeat(2001, i => $"  T{i}: {{}}\n")), "a map may have at most 2000 entries"),
        ["nesting"] = (() => Clean.WithTrials("  T: " + new string('[', 100_000)), "study.yaml:20: it is nested more than 20 deep"),
        ["aliases"] = (
            () => Clean.WithTrials("  T: [&a0 x, " + Repeat(12, i => $"&a{i + 1} [{Repeat(9, _ => $"*a{i}, ")}], ") + "]"),
            "study.yaml:20: it holds more than 50000 values, counting those that aliases stand for"),
        ["rows"] = (
            () => Clean.With("catches.csv", Header + Repeat(2000, _ => ThousandRows)),
            "catches.csv:250001: a table may have at most 250000 rows"),
        ["a row"] = (
            () => Clean.With("catches.csv", Header + new string(',', 2 << 20)), "catches.csv:2: a row may have at most 1048576 characters"),
        ["a cell"] = (
            () => Clean.With("catches.csv", Header + new string('1', 40_000)), "catches.csv:2: a cell may have at most 32767 characters"),
        ["an expression"] = (
            () => Clean.Replace("mixing.csv", "0.25", new string('(', 40) + "1" + new string(')', 40)), "it is nested more than 30 deep"),
        ["size"] = (() => Clean.With("big.bin", new byte[65 << 20]), "study.yaml: a study may hold at most 1000 files and 64 MiB"),
        ["unpacked size"] = (() => WorkbookTests.WithCatches(Swollen(129)), "catches.xlsx: a workbook may unpack to at most 128 MiB"),
        ["far cells"] = (
            () => InSheet(Repeat(5000, _ => """<x:row><x:c r="XFD1"><x:v>1</x:v></x:c></x:row>""")),
            "catches.xlsx: sheet 'a', row 319: a file may have at most 5000000 cells"),
        ["XML nesting"] = (() => InSheet(Repeat(100_000, _ => "<a>")), "catches.xlsx: its XML is nested too deeply for a workbook"),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TooMuchIsRefused(string limit)
    {
        var study = Cases[limit].Study();
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.EndsWith(Cases[limit].Fault, Assert.Single(study.Faults()), StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
    }

    [Fact]
    public void ATableOfNothingButFaultsGivesAShortList()
    {
        var faults = Clean.With("catches.csv", Header + Repeat(100_000, _ => "1,x,y,z\n")).Faults();

        Assert.Equal(1001, faults.Length);
        Assert.EndsWith("there are more faults from this line on, which are not listed", faults[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("../x.csv")]
    [InlineData("/x.csv")]
    [InlineData("a/../../x.csv")]
    [InlineData("..\\x.csv")]
    [InlineData("C:x.csv")]
    public void APathCannotLeaveTheStudy(string path) =>
        Assert.Contains(
            "a file's path must stay inside the study", Assert.Single(Clean.With(path, "x").Faults()), StringComparison.Ordinal);

    [Fact]
    public void ALinkIsNotFollowed()
    {
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder["study"]);
        File.WriteAllText(folder["study/study.yaml"], "name: a");
        File.WriteAllText(folder["outside.csv"], "1");
        File.CreateSymbolicLink(folder["study/catches.csv"], folder["outside.csv"]);

        Assert.Equal(
            "catches.csv: it is a link, which could lead out of the study; copy the file in instead",
            Assert.Single(StudyFolder.Read(folder["study"]).Faults).ToString());
    }

    /// <summary>Allocation stands in for time here, as it does not depend on the machine's load.</summary>
    [Fact]
    public void TenTimesTheRowsOrTrialsTakeAboutTenTimesTheWork()
    {
        Assert.InRange(Allocated(WithSeries(1000)) / Allocated(WithSeries(100)), 2, 12);
        Assert.InRange(Allocated(WithTrials(300)) / Allocated(WithTrials(30)), 2, 12);

        static SmallStudy WithTrials(int count) => Clean.WithTrials(Repeat(count, i => $"  T{i}: {{surveys: {{bias: 1.{i}}}}}\n"));

        static SmallStudy WithSeries(int count) => Clean.Edit("catches.csv", "{file: catches.csv, where: {series: 0}}").With(
            "catches.csv", $"series,{Header}"
                + Repeat(count, i => string.Concat(SmallStudy.Catches.Split('\n')[1..^1].Select(row => $"{i},{row}\n"))));

        static double Allocated(SmallStudy study)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            study.Keys();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private static string Repeat(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));

    /// <summary>The workbook with a sheet of so many MiB of spaces.</summary>
    private static byte[] Swollen(int mebibytes)
    {
        var spaces = Encoding.UTF8.GetBytes(new string(' ', 1 << 20));
        using var bytes = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(Book)))
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var entry in source.Entries)
            {
                using var content = entry.Open();
                using var target = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                content.CopyTo(target);
                for (var i = 0; i < mebibytes && entry.Name == "sheet1.xml"; i++)
                {
                    target.Write(spaces);
                }
            }
        }

        return bytes.ToArray();
    }

    private static SmallStudy InSheet(string xml) =>
        WorkbookTests.WithCatches(Books.Rewrite(Book, "sheet1.xml", sheet => sheet.Replace("</x:sheetData>", xml + "</x:sheetData>")));
}
