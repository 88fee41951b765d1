using ClosedXML.Excel;
using IstPlatform.Interchange;
using IstPlatform.Modelling;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Studies.Tests;

public sealed class ExcelStudyTests
{
    public static TheoryData<string> Templates => [.. BundledStudies.Names];

    [Theory]
    [MemberData(nameof(Templates))]
    public void AWorkbookGivesTheKeysAndDataOfItsTemplate(string template)
    {
        var plain = BundledStudies.Load(template);
        var (before, after) = (plain.Read(), InExcel(plain).Read());

        Assert.Equal(SmallStudy.KeysOf(before), SmallStudy.KeysOf(after));
        Assert.DoesNotContain(
            Change.Between(before, after), change => change.Before is not null && change.After is not null && IsCell(change));
        Assert.All(after.Trials.SelectMany(trial => trial.Sources),
            source => Assert.StartsWith("tables.xlsx[", source.File, StringComparison.Ordinal));

        static bool IsCell(Change change) => change.File != StudyFiles.Manifest;
    }

    [Fact]
    public void NamesAreTextAndNumbersAreNumbersAndNothingIsAFormula()
    {
        var study =
            InExcel(SmallStudy.Clean.Replace("abundance.csv", "cv\n", "cv,remark\n").Replace("abundance.csv", "0.3\n", "0.3,=1+1\n"));
        using var book = new XLWorkbook(new MemoryStream(study.Files["tables.xlsx"]));
        var sheet = book.Worksheet("abundance");

        Assert.Equal(["study.yaml", "tables.xlsx"], study.Files.Keys);
        Assert.Equal((XLDataType.Text, "@"), (sheet.Cell("B3").DataType, sheet.Cell("B50").Style.NumberFormat.Format));
        Assert.Equal(4200, sheet.Cell("C3").GetDouble());
        Assert.Equal(("=1+1", false), (sheet.Cell("E2").GetText(), sheet.Cell("E2").HasFormula));
    }

    private static SmallStudy InExcel(SmallStudy study) => new(ExcelStudy.From(new StudyFiles(study.Files)).Contents);
}
