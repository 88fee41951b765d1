using IstPlatform.Models.Procedures.Cla;
using IstPlatform.Studies.Files;
using IstPlatform.Studies.Limits;
using IstPlatform.Studies.Tests.Iwc;

namespace IstPlatform.Studies.Tests;

public sealed class StockTablesTests
{
    public const string Catches = "Year;Catch\n2000;7\n2001;8\n2002;11,25\n";
    public const string Surveys = "year,estimate,cv,poisson_multiplier\n2002,0,,600\n2001,4200,0.45,\n";

    [Fact]
    public void PlainTablesGiveACase()
    {
        var data = Read(Catches, Surveys).Value!.Case;

        Assert.Equal((2000, 2003), (data.FirstCatchYear, data.LimitYear));
        Assert.Equal([7, 8, 11.25], data.Catches);
        Assert.Equal([new(2001, 4200, 0.45), new SurveyEstimate(2002, 0, 0, 600)], data.Surveys);
    }

    [Theory]
    [InlineData(SmallStudy.Catches)]
    [InlineData("year,1E,2\n2000,1,7\n2001,1,8\n2002,1,11.25\n")]
    public void AStudysTablesGiveOneSubAreaWithItsSexesSummed(string catches)
    {
        var book = new InputFile("b.xlsx", Books.Of(null, ("Catches", catches), ("abundance", SmallStudy.Abundance)));
        var data = StockTables.Read(book, book, null, new Dictionary<string, string> { ["sub_area"] = "2" }).Value!.Case;

        Assert.Equal([7, 8, 11.25], data.Catches);
        Assert.Equal([new SurveyEstimate(2001, 4200, 0.45)], data.Surveys);
    }

    [Fact]
    public void AnEarlierYearLeavesOutLaterRows()
    {
        var data = Read(Catches, Surveys, 2002).Value!.Case;

        Assert.Equal((2, 1), (data.Catches.Length, data.Surveys.Length));
    }

    [Theory]
    [InlineData(SmallStudy.Catches, Surveys, null, "c.csv:4: this row is of another sub-area; choose one, as with --where sub_area=1E")]
    [InlineData("year,catch\n2000,1\n2002,1\n", Surveys, null, "c.csv:2: missing year 2001; give a catch of 0 where there was none")]
    [InlineData(Catches, Surveys, 2004, "c.csv:4: missing year 2003; give a catch of 0 where there was none")]
    [InlineData(Catches + "2002;1\n", Surveys, null, "c.csv:5: duplicate row for 2002; it is also on line 4. --where chooses a series")]
    [InlineData(
        Catches, Surveys + "2003,1,0.1,\n", null,
        "s.csv:4: this survey is later than the last catch, of 2002; add the catches up to 2003, or give --year")]
    [InlineData(
        Catches, "year,estimate,cv\n2001,0,0.1\n", null,
        "s.csv:2: an estimate of 0 needs the column poisson_multiplier: the estimate that one sighting would have given")]
    public void AFaultNamesItsLine(string catches, string surveys, int? year, string fault) =>
        Assert.Equal(fault, Assert.Single(Read(catches, surveys, year).Faults).ToString());

    internal static Checked<StockData> Read(string catches, string surveys, int? year = null) =>
        StockTables.Read(IwcSamples.File("c.csv", catches), IwcSamples.File("s.csv", surveys), year, new Dictionary<string, string>());
}
