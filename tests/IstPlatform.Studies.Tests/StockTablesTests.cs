using IstPlatform.Interchange;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Studies.Tests.Iwc;

namespace IstPlatform.Studies.Tests;

public sealed class StockTablesTests
{
    public const string Catches = "Year;Catch\n2000;7\n2001;8\n2002;11,25\n";
    public const string Surveys = "year,estimate,cv,poisson_multiplier\n2002,0,,600\n2001,4200,0.45,\n";

    private static readonly StockTableOptions NoOptions = new(new Dictionary<string, string>());

    [Theory]
    [InlineData("2021\t2000\t0.2", "tabs")]
    [InlineData("2021;2000;0,2", "semicolons")]
    [InlineData("\n2021 2000 0.2 from the aerial survey", "spaces")]
    [InlineData("2021|NA|NA\nSource: a test", "bars")]
    public void ALastRowWithAnotherSeparatorIsRefused(string row, string separator) => Assert.Contains(
        $"this row's cells are separated by {separator}, unlike the header's",
        Assert.Single(Read("year,catch\n2020,58\n2021,900\n", $"year,estimate,cv\n2019,9500,0.25\n2020,8800,0.25\n{row}\n").Faults).Cause,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("year catch\n2000 7\n2001 8\n2002 11.25\n")]
    [InlineData("Catches, by year\n  year   catch\n  2000       7\n  2001       8 \n  2002   11,25\nMade up in 2003\n")]
    [InlineData("\"year\" \"gear type\" \"catch\"\n2000 \"a b\" 7\n2001 \"c\" 8\n2002 \"c\" 11.25\n")]
    public void SpacesMaySeparateColumns(string catches) => Assert.Equal([7, 8, 11.25], Read(catches, Surveys).Value!.Case.Catches);

    [Fact]
    public void EmptyCellsBesideRemarksAndDecimalCommasAreNoOtherSeparator() => Assert.Equal(
        [new(2001, 4200, 0.45), new SurveyEstimate(2002, 0, 0, 600.5)],
        Read(Catches, "year;estimate;cv;poisson_multiplier;remark\n2002;0;;600,5;1 of 2\n2001;4200;0,45;;2 of 2\n").Value!.Case.Surveys);

    [Fact]
    public void ARowThatLostItsSeriesIsNotLeftOut() => Assert.Equal(3, Assert.Single(
        Read(Catches, "series,year,estimate,cv\nbest,2001,4200,0.45\n2002,900,0.2\n", null, Where("series", "best")).Faults).Line);

    [Fact]
    public void TheTablesTakeAStudysMapping()
    {
        var book = new InputFile("b.xlsx", Books.Of(null, ("A", "Yr,Whales\n2000,7\n2001,8\n"), ("B", "Year,N,SD\n2001,4000,1000\n")));
        var options = NoOptions with
        {
            Columns = new Dictionary<string, string> { ["year"] = "Yr", ["catch"] = "Whales", ["surveys.estimate"] = "N", ["se"] = "SD" },
            Sheets = new Dictionary<string, string> { ["catches"] = "A", ["surveys"] = "B" },
        };
        var data = StockTables.Read(book, book, null, options).Value!.Case;

        Assert.Equal([7, 8], data.Catches);
        Assert.Equal([new SurveyEstimate(2001, 4000, 0.25)], data.Surveys);
    }

    [Fact]
    public void AValueMayBeSuppliedButOnlyForAKnownColumn()
    {
        Checked<StockData> With(string key) => Read(
            Catches, "year,estimate\n2001,4000\n", null, NoOptions with { Supplied = new Dictionary<string, string> { [key] = "0.3" } });

        Assert.Equal([new SurveyEstimate(2001, 4000, 0.3)], With("cv").Value!.Case.Surveys);
        Assert.Contains(With("cvs").Faults, fault => fault.Cause.Contains("unknown column 'cvs'", StringComparison.Ordinal));
    }

    [Fact]
    public void TitlesNotesAndRowsLeftOutAreTold()
    {
        var read = Read("Catches 2000 to 2002\n" + Catches, Surveys + "Source: a test, 2006\n", 2002);

        Assert.Equal(
            [new("c.csv", 1, "title", "Catches 2000 to 2002"), new IgnoredLine("s.csv", 4, "note", "Source: a test, 2006")],
            read.Value!.IgnoredLines);
        Assert.Equal(
            [("c.csv", 5, "1 row of 2002 is left out, as --year is 2002"), ("s.csv", 2, "1 row of 2002 is left out, as --year is 2002")],
            read.Warnings.Select(each => (each.File, each.Line, each.Cause)));
    }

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
    [InlineData("year,sub_area,Females,Males\n2000,2,3,4\n2001,2,0,8\n2002,2,11,0.25\n2002,1E,1,1\n")]
    [InlineData("year,1E F,2 F,2_male\n2000,1,3,4\n2001,1,0,8\n2002,1,11,0.25\n")]
    public void AStudysTablesGiveOneSubAreaWithItsSexesSummed(string catches)
    {
        var book = new InputFile("b.xlsx", Books.Of(null, ("Catches", catches), ("abundance", SmallStudy.Abundance)));
        var data = StockTables.Read(book, book, null, Where("sub_area", "2")).Value!.Case;

        Assert.Equal([7, 8, 11.25], data.Catches);
        Assert.Equal([new SurveyEstimate(2001, 4200, 0.45)], data.Surveys);
    }

    [Theory]
    [InlineData("", "sub_area is empty, and rows are chosen by it; give it in every row, and merge no cells")]
    [InlineData("1e", "it has sub_area = 1e, which differs only in case from the sub_area = 1E that --where chooses")]
    public void ASurveyIsNotLeftOutByASlip(string subArea, string cause)
    {
        var surveys = IwcSamples.File("s.csv", $"sub_area,year,estimate,cv\n1E,2000,900,0.3\n{subArea},2002,400,0.2\n");
        var filter = Where("sub_area", "1E");
        var read = StockTables.Read(IwcSamples.File("c.csv", Catches), surveys, null, filter);

        Assert.Equal(new Fault("s.csv", 3, cause), Assert.Single(read.Faults));
    }

    [Fact]
    public void AYearMayBeWhollyUnsexedAndOneSexMayBeChosen()
    {
        const string BySex = "year,sex,catch\n2001,female,1\n2001,male,2\n2002,female,4\n2002,male,8\n";
        var females = StockTables.Read(
            IwcSamples.File("c.csv", BySex), IwcSamples.File("s.csv", Surveys), null,
            Where("sex", "female"));

        Assert.Equal([16, 3, 12], Read(BySex + "2000,unknown,16\n", Surveys).Value!.Case.Catches);
        Assert.Equal([1, 4], females.Value!.Case.Catches);
    }

    [Fact]
    public void AWordThatOnlyStartsLikeASexIsRefused() =>
        Assert.Contains(
            "'mixed'", Assert.Single(Read("year,sex,catch\n2002,mixed,1\n", Surveys).Faults).Cause, StringComparison.Ordinal);

    [Fact]
    public void AnEarlierYearLeavesOutLaterRows()
    {
        var data = Read(Catches, Surveys, 2002).Value!.Case;

        Assert.Equal((2, 1), (data.Catches.Length, data.Surveys.Length));
    }

    [Theory]
    [InlineData(SmallStudy.Catches, Surveys, null, "c.csv:4: this row is of another sub-area; choose one, as with --where sub_area=1E")]
    [InlineData("year,catch\n2000,1\n2002,1\n", Surveys, null, "c.csv:2: missing year 2001; give a catch of 0 where there was none")]
    [InlineData(
        "year,sub_area,catch\n2002,1E,1\n", "year,sub_area,estimate,cv\n2001,1W,900,0.3\n", null,
        "s.csv:2: this row is of another sub-area; choose one, as with --where sub_area=1E")]
    [InlineData(
        "year,sex,catch\n2001,F,1\n2001,M,1\n2002,F,1\n2002,U,1\n", Surveys, null,
        "c.csv:4: missing in year 2002: no row for males; give a catch of 0 where there was none")]
    [InlineData("year,Males\n2002,1\n", Surveys, null,
        "c.csv:2: missing in year 2002: no row for females; give a catch of 0 where there was none")]
    [InlineData(Catches, Surveys, 2004, "c.csv:4: missing year 2003; give a catch of 0 where there was none")]
    [InlineData(Catches + "2002;1\n", Surveys, null, "c.csv:5: duplicate row for 2002; it is also on line 4. --where chooses a series")]
    [InlineData(
        Catches, Surveys + "2003,1,0.1,\n", null,
        "s.csv:4: this survey is later than the last catch, of 2002; add the catches up to 2003, or give --year")]
    [InlineData(
        Catches, "year,estimate,cv\n2001,0,0.1\n", null,
        "s.csv:2: an estimate of 0 needs the column poisson_multiplier: the estimate that one sighting would have given")]
    [InlineData(
        Catches, "sub_area,year,estimate,cv\nNorth,2001,8800,0.25\nTotal,,8800,\n", null,
        "s.csv:3: this is a totals row ('Total'); delete it, or its animals would count twice")]
    [InlineData(
        "year catch\n2001 8\n2002 1 200\n", Surveys, null,
        "c.csv:3: it has 3 cells, but the header has 2; where spaces separate the columns, leave no cell empty, "
        + "and quote a name that has a space")]
    public void AFaultNamesItsLine(string catches, string surveys, int? year, string fault) =>
        Assert.Equal(fault, Assert.Single(Read(catches, surveys, year).Faults).ToString());

    internal static Checked<StockData> Read(string catches, string surveys, int? year = null, StockTableOptions? options = null) =>
        StockTables.Read(IwcSamples.File("c.csv", catches), IwcSamples.File("s.csv", surveys), year, options ?? NoOptions);

    private static StockTableOptions Where(string column, string value) => new(new Dictionary<string, string> { [column] = value });
}
