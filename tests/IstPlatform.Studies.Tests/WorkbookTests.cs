using System.IO.Compression;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using IstPlatform.Modelling;
using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Tables.Xlsx;

namespace IstPlatform.Studies.Tests;

public sealed partial class WorkbookTests
{
    private static readonly byte[] CatchBook = Books.Of(null, ("Sheet1", SmallStudy.Catches));

    private static readonly (string, string)[] Tables =
        [("Read me", "About"), ("Catches", SmallStudy.Catches), ("abundance", SmallStudy.Abundance), ("mixing", SmallStudy.Mixing)];

    public static TheoryData<string> SameCells =>
    [
        """<x:c r="D3"><x:f>600*2</x:f><x:v>1200</x:v></x:c>""",
        """<x:c r="D3" t="str"><x:f>"12"&amp;"00"</x:f><x:v>1200</x:v></x:c>""",
        """<x:c r="d3"><x:v>1200</x:v></x:c>""",
        """<x:c t="n"><x:v>1.2E3</x:v></x:c>""",
        """<x:c r="D3" t="inlineStr"><x:is><x:r><x:t>12</x:t></x:r><x:r><x:t>00</x:t></x:r><x:rPh><x:t>7</x:t></x:rPh></x:is></x:c>""",
        """<x:c r="D3"><x:v>1200</x:v></x:c><x:c r="G3" t="inlineStr"><x:is><x:t>checked</x:t></x:is></x:c><x:c r="XFD3" s="0"/>""",
    ];

    public static TheoryData<string, string> WrongCells => new()
    {
        { """<x:c r="D3" t="e"><x:f>1/0</x:f><x:v>#DIV/0!</x:v></x:c>""", "must be a number that is not negative, not '#DIV/0!'" },
        {
            """<x:c r="D3"><x:f>600*2</x:f></x:c>""",
            "is a formula with no stored value; open the workbook in a spreadsheet program and save it"
        },
        { """<x:c r="D3" s="0"/>""", "is empty; it must be a number that is not negative" },
        {
            """<x:c r="D3" t="inlineStr"><x:is><x:t>1.200</x:t></x:is></x:c>""",
            "is ambiguous: '1.200' could have a thousands separator or a decimal mark; write 1200 or 1.2000"
        },
    };

    [Fact]
    public void AWorkbookOfOneSheetIsATable() => Assert.Equal(SmallStudy.Clean.Keys(), WithCatches(CatchBook).Keys());

    [Theory]
    [InlineData("catches: tables.xlsx")]
    [InlineData("catches: {file: tables.xlsx, sheet: catches}")]
    [InlineData("catches: catches")]
    public void OneWorkbookHoldsEveryTable(string catches)
    {
        var study = SmallStudy.Clean.Without("catches.csv", "abundance.csv", "mixing.csv").With("tables.xlsx", Books.Of(null, Tables))
            .Edit("catches: catches.csv", catches).Edit(".csv", "").Edit("model:", "workbook: tables.xlsx\nmodel:");

        Assert.Equal(SmallStudy.Clean.Keys(), study.Keys());
        Assert.All(Change.Between(SmallStudy.Clean.Read(), study.Read()), change => Assert.Equal(Topic.Setting, change.Topic));
    }

    [Fact]
    public void AWrongSheetNameGetsTheNearestOne() => Assert.Equal(
        ["study.yaml:9: catches.sheet: unknown sheet 'Catchs'; did you mean 'Catches'? (known: Read me, Catches, abundance, mixing)"],
        WithCatches(Books.Of(null, Tables)).Edit("catches.xlsx", "{file: catches.xlsx, sheet: Catchs}").Faults());

    [Theory]
    [MemberData(nameof(SameCells))]
    public void ACellsStoredValueIsRead(string xml) => Assert.Equal(SmallStudy.Clean.Keys(), WithCell(xml).Keys());

    [Theory]
    [MemberData(nameof(WrongCells))]
    public void AWrongCellIsNamed(string xml, string cause) =>
        Assert.Equal([$"catches.xlsx[Sheet1]:3: catch (cell D3) {cause}"], WithCell(xml).Faults());

    [Fact]
    public void AStoredNumberIsNeverAmbiguous() => Assert.Equal(
        SmallStudy.Clean.Replace("catches.csv", "1200", "1.234").Keys(), WithCell("""<x:c r="D3"><x:v>1.234</x:v></x:c>""").Keys());

    [Fact]
    public void ANameThatBecameADateIsRefused() => Assert.Contains(
        "catches.xlsx[a]:3: sub_area (cell B3) is the date 2024-01-02, which a spreadsheet may have made of what was typed; "
        + "format the column as text and type it again",
        WithCatches(Books.Of(book => book.Worksheet(1).Cell("B3").Value = new DateTime(2024, 1, 2), ("a", SmallStudy.Catches))).Faults());

    /// <summary>Read as an expression, the date would be the number 2021.</summary>
    [Fact]
    public void AFractionThatBecameADateIsRefused()
    {
        var book = Books.Of(book => book.Worksheet(1).Cell("D3").Value = new DateTime(2024, 1, 2), ("a", SmallStudy.Mixing));

        Assert.StartsWith(
            "m.xlsx[a]:3: entry (cell D3) is the date 2024-01-02",
            Assert.Single(SmallStudy.Clean.With("m.xlsx", book).Edit("mixing.csv", "m.xlsx").Faults()),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, "dd/mm/yyyy", "1982-05-31")]
    [InlineData(true, "[$-409]d\\-mmm", "1986-06-01")]
    [InlineData(false, "[Red]0.0 \"days\"", "30102")]
    public void ADateIsKnownByItsFormat(bool is1904, string format, string text)
    {
        var bytes = Books.Of(book => Style(book.SetUse1904DateSystem(is1904)), ("a", "30102"));

        Assert.Equal(text, Workbook.Read("b.xlsx", bytes, new FaultList())!["a"].Rows[0][0]);

        void Style(XLWorkbook book) => book.Worksheet(1).Cell("A1").Style.NumberFormat.Format = format;
    }

    [Fact]
    public void AFileThatIsNoWorkbookSaysWhatToDo()
    {
        Assert.Equal(
            ["catches.xlsx: it is an old xls workbook, or has a password; save it as xlsx with none"],
            WithCatches([0xD0, 0xCF, 0x11, 0xE0, 0]).Faults());
        Assert.Equal(
            ["catches.xlsx: it is damaged, or not an xlsx workbook; open it and save it as xlsx or CSV"],
            WithCatches(CatchBook[..^100]).Faults());
    }

    [Fact]
    public void AnOpenDocumentFileSaysWhatToDo()
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            archive.CreateEntry("content.xml");
        }

        Assert.Equal(["catches.xlsx: it is an OpenDocument file; save it as xlsx or CSV"], WithCatches(bytes.ToArray()).Faults());
    }

    [Fact]
    public void HiddenRowsAreRead() => Assert.Equal(
        SmallStudy.Clean.Keys(), WithCatches(Books.Of(book => book.Worksheet(1).Row(3).Hide(), ("a", SmallStudy.Catches))).Keys());

    internal static SmallStudy WithCatches(byte[] book) =>
        SmallStudy.Clean.Without("catches.csv").With("catches.xlsx", book).Edit("catches.csv", "catches.xlsx");

    private static SmallStudy WithCell(string xml) => WithCatches(Books.Rewrite(CatchBook, "sheet1.xml", sheet =>
    {
        Assert.Matches(CellD3(), sheet);
        return CellD3().Replace(sheet, xml);
    }));

    [GeneratedRegex("<x:c r=\"D3\".*?</x:c>")]
    private static partial Regex CellD3();
}
