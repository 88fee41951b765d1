using IstPlatform.Modelling;
using static System.FormattableString;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>A small, synthetic study of two fisheries, with its tables in the forms that real files have.</summary>
public sealed class TunaTableTests
{
    private const string Settings = """
        name: two-fisheries
        model: tuna
        replicates: 2
        settings:
          years: {first: 1990, last: 2009, projected: 5}
          hierarchy: {level: 1}
          biology:
            plus_group: 10
            mortality: 0.2
            maturity: 5
            lengths: {season_1: growth.csv}
            weight: {a: 0.00002, b: 3}
            length_bins: {first: 20, last: 200, width: 10}
          recruitment: {b0: {min: 10000, max: 2000000}, steepness: 0.8, sigma_r: 0.4}
          catches: catches.csv
          lengths: lengths.csv
          ages: ages.csv
          fisheries:
            longline: {season: 2, selectivity: {ages: [2, 8]}, length_sample_size: 40}
            seine: {season: 1, selectivity: {ages: [1, 4]}, age_sample_size: 30}
          indices:
            cpue: {table: cpue.csv, fishery: longline}
        trials: {base: {}}
        variants:
          fixed: {procedure: fixed, catch: 5000}
        """;

    private const string Ages = "fishery,year,age,count\nseine,2000,1,30\nseine,2000,2,40\nseine,2005,2,10\nseine,2005,3,20\n";

    private static readonly SmallStudy Clean = new SmallStudy(new Dictionary<string, byte[]>()).With("study.yaml", Settings)
        .With("catches.csv", Catches(2009, 2009)).With("cpue.csv", Index(2009)).With("ages.csv", Ages)
        .With("lengths.csv", "fishery,year,length_cm,count\nlongline,2000,80,3\nlongline,2000,90,8\n")
        .With("growth.csv", "first_year,age,mean_cm\n"
            + string.Concat(Enumerable.Range(0, 11).Select(age => $"1990,{age},{30 + (14 * age)}\n")));

    [Theory]
    [InlineData("seine", "conf.")]
    [InlineData("seine", "-")]
    [InlineData("seine", "")]
    [InlineData("Total", "conf.")]
    [InlineData("notes", "")]
    [InlineData("2020", "-")]
    public void AFisherysColumnIsReadWhateverItHoldsOrIsCalled(string name, string cell)
    {
        var study = Clean.Edit("seine", name).Replace("ages.csv", "seine", name).Replace("catches.csv", "seine", name);
        string Wide(string catches) => Yearly($"year,longline,{name}", 2009, year => $"{year},{year + 1000},{catches}");

        Assert.Equal(study.Keys(), study.With("catches.csv", Wide("1500")).Keys());
        Assert.StartsWith(
            $"catches.csv:2: the catch under '{name}' ", study.With("catches.csv", Wide(cell)).Faults()[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    public void ABlankCellOfAnIndexIsAYearWithNoObservation(string blank)
    {
        var study = Clean.Edit("table: cpue.csv", "table: {file: cpue.csv, columns: {value: late}}");
        string Late(int last) => Yearly("year,early,late", 2009, year => Invariant($"{year},1,{(year > last ? blank : Value(year))}"));

        Assert.Equal(Clean.With("cpue.csv", Index(2000)).Keys(), study.With("cpue.csv", Late(2000)).Keys());
        Assert.EndsWith(
            "an index needs at least two years", Assert.Single(study.With("cpue.csv", Late(0)).Faults()), StringComparison.Ordinal);
    }

    [Fact]
    public void LaterRowsAreLeftOutAndCounted()
    {
        var earlier = Clean.Edit("last: 2009", "last: 2006");

        Assert.Equal(earlier.With("catches.csv", Catches(2006, 2006)).With("cpue.csv", Index(2006)).Keys(), earlier.Keys());
        Assert.Equal(
            [
                "catches.csv:19: 6 rows of 2007 to 2009 are left out, as years.last is 2006",
                "cpue.csv:19: 3 rows of 2007 to 2009 are left out, as years.last is 2006",
            ],
            Warnings(earlier, WarningKinds.RowsLeftOut));
    }

    [Theory]
    [InlineData(2007, 2007, "catches.csv:19: the catches end in 2007, but years.last is 2009")]
    [InlineData(2009, 2007, "catches.csv:39: the catches of seine end in 2007, but years.last is 2009")]
    [InlineData(2009, 1989, "catches.csv:2: no row gives a catch of seine")]
    public void CatchesThatEndEarlyEarnAWarning(int longline, int seine, string start) => Assert.StartsWith(
        start, Assert.Single(Warnings(Clean.With("catches.csv", Catches(longline, seine)), WarningKinds.MissingCatches)),
        StringComparison.Ordinal);

    [Fact]
    public void ARowOfZeroClosesAFisheryButAHoleEarnsAWarning()
    {
        Assert.Empty(Warnings(Clean.With("catches.csv", Catches(2009, 2006) + "seine,2007,0\n"), WarningKinds.MissingCatches));
        Assert.Contains("seine in 1995", Assert.Single(Warnings(Clean.Replace("catches.csv", "seine,1995,1500\n", ""),
            WarningKinds.MissingCatches)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ages.csv", "fishery,year,1,2,3,10+\nseine,2000,30,40,0,\nseine,2005,,10,20,\n", "ages.csv")]
    [InlineData("ages.csv", "year,age_1,Age 2,X3,Total\n2000,30,40,0,70\n2005,0,10,20,30\n", "{file: ages.csv, supply: {fishery: seine}}")]
    [InlineData("lengths.csv", "fishery,year,n,80 cm,90 cm\nlongline,2000,11,3,8\n", "{file: lengths.csv, ignore: n}")]
    [InlineData("lengths.csv", "year,length_cm,longline\n2000,80,3\n2000,90,8\n", "lengths.csv")]
    [InlineData("growth.csv", "first_year,0,1,2,3,4,5,6,7,8,9,10\n1990,30,44,58,72,86,100,114,128,142,156,170\n", "growth.csv")]
    public void ATableMayHaveAColumnForEachAgeOrLength(string file, string table, string reference) =>
        Assert.Equal(Clean.Keys(), Clean.With(file, table).Edit(file, reference).Keys());

    [Theory]
    [InlineData("fishery,year,1,2,n\nseine,2000,30,40,70\n", "ages.csv:1: the header 'n' is no value of age")]
    [InlineData("fishery,year,1,2+\nseine,2000,30,40\n", "ages.csv:1: '2+' pools values of age")]
    [InlineData("fishery,year,1,2\nseine,2000,30,conf.\n", "ages.csv:2: the count under '2' must be a number")]
    [InlineData("fishery,year,1,2\nseine,2000,30\n", "ages.csv:2: the count under '2' is empty")]
    public void AColumnThatIsNoAgeIsRefused(string table, string start) =>
        Assert.StartsWith(start, Clean.With("ages.csv", table).Faults().First(fault => fault[0] == 'a'), StringComparison.Ordinal);

    [Fact]
    public void ASampleOfSizeZeroIsNotFitted() => Assert.Equal(
        Clean.With("ages.csv", Ages[..Ages.IndexOf("seine,2005", StringComparison.Ordinal)]).Keys(),
        Clean.Edit("age_sample_size: 30", "age_sample_size: sizes.csv").With("sizes.csv", "year,seine\n2000,30\n2005,0\n").Keys());

    [Fact]
    public void FishBeyondTheBinsEarnOneWarning() => Assert.Equal(
        ["lengths.csv:4: 7 fish with length_cm from 8 to 900 are beyond the length bins, whose centres run from 20 to 200 cm, "
            + "and count in the nearest"],
        Warnings(Clean.Replace("lengths.csv", "90,8\n", "90,8\nlongline,2000,900,5\nlongline,2000,8,2\n"), WarningKinds.OutOfRange));

    private static IEnumerable<string> Warnings(SmallStudy study, string kind) =>
        study.Read().Warnings.Where(each => each.Kind == kind).Select(each => $"{each.File}:{each.Line}: {each.Cause}");

    private static string Yearly(string header, int last, Func<int, string> row) =>
        string.Concat(Enumerable.Range(1990, last - 1989).Select(row).Prepend(header).Select(line => line + "\n"));

    private static string Catches(int longline, int seine) =>
        Yearly("fishery,year,catch", longline, year => $"longline,{year},{year + 1000}")
        + Yearly("", seine, year => $"seine,{year},1500")[1..];

    private static string Value(int year) => Invariant($"{(2030 - year) / 25.0}");

    private static string Index(int last) => Yearly("year,value", last, year => $"{year},{Value(year)}");
}
