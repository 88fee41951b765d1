using IstPlatform.Modelling;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>Tables as they come from the field give the keys of the full form.</summary>
public sealed class RealTableTests
{
    private static readonly SmallStudy OneArea = SmallStudy.Clean.Edit("[1E, 2]", "[North]")
        .Edit("  mixing: {table: mixing.csv, matrix: A}\n", "").Without("mixing.csv")
        .With("catches.csv", "year,sub_area,sex,catch\n2000,North,unknown,600\n2001,North,unknown,655\n2002,North,unknown,0\n")
        .With("abundance.csv", "year,sub_area,estimate,sampling_cv\n2001,North,6000,0.25\n");

    [Theory]
    [InlineData("catches.csv", "Year,Whales\n2000,600\n2001,655\n2002,0\n", "{file: catches.csv, columns: {catch: Whales}}")]
    [InlineData("catches.csv", "year,North\n2000,600\n2001,655\n2002,0\n", "catches.csv")]
    [InlineData("catches.csv", "year,female,male\n2000,300,300\n2001,327.5,327.5\n2002,0,0\n", "catches.csv")]
    [InlineData("abundance.csv", "Year,N,CV\n2001,6000,0.25\n", "{file: abundance.csv, columns: {estimate: N, sampling_cv: CV}}")]
    [InlineData("abundance.csv", "year,estimate,SE\n2001,6000,1500\n", "abundance.csv")]
    [InlineData("abundance.csv", "year,estimate,sampling_cv\n2000,,\n2001,6000,0.25\n", "abundance.csv")]
    [InlineData("abundance.csv", "year estimate\n2001 6000\n", "{file: abundance.csv, supply: {sampling_cv: 0.25}}")]
    public void OneSubAreaNeedsNoColumn(string file, string table, string reference) =>
        Assert.Equal(OneArea.Keys(), OneArea.With(file, table).Edit(file, reference).Keys());

    [Theory]
    [InlineData("abundance.csv", "year,Area,estimate,sampling_cv\n2001,North,6000,0.25\n2002,South,90,0.3\n", "'sub_area', but 'Area'")]
    [InlineData("catches.csv", "year,Gender,catch\n2000,F,1\n2001,F,1\n2002,M,1\n", "'sex', but 'Gender'")]
    [InlineData("catches.csv", "year,North,North F,North M\n2000,2,1,1\n", "do not name the same things")]
    [InlineData("catches.csv", "year,female,male\n2000,2,conf.\n", "the catch under 'male' must be a number")]
    public void ADefaultHidesNoColumn(string file, string table, string cause) =>
        Assert.Contains(OneArea.With(file, table).Faults(), fault => fault.Contains(cause, StringComparison.Ordinal));

    [Fact]
    public void TheStudyMaySupplyTheSubArea()
    {
        var study = SmallStudy.Clean.Edit("abundance.csv", "{file: abundance.csv, supply: {sub_area: 1E}}");

        Assert.Equal(
            SmallStudy.Clean.Replace("abundance.csv", "2001,2,4200,0.45\n", "").Keys(),
            study.With("abundance.csv", "year,estimate,sampling_cv\n2001,15000,0.3\n").Keys());
        Assert.Equal(
            ["abundance.csv:1: sub_area is supplied, but the table has a column 'sub_area'; to choose rows by it, use 'where'"],
            study.Faults());
    }

    [Fact]
    public void RowsThatAFilterLeavesOutMayHoldAnything()
    {
        var catches = SmallStudy.Catches.Replace("\n", ",minke\n").Replace("catch,minke", "catch,species");
        var study = SmallStudy.Clean.Edit("catches.csv", "{file: catches.csv, where: {species: minke}}")
            .With("catches.csv", catches + "1900,Antarctic,calf,NA,fin\n2002,2,male,4,sei\n");

        Assert.Equal(SmallStudy.Clean.Keys(), study.Keys());
    }

    [Fact]
    public void LaterRowsAreLeftOutAndCounted()
    {
        var study = SmallStudy.Clean.With("catches.csv", SmallStudy.Catches + "2003,1E,female,4\n2004,3,male,NA\n")
            .With("abundance.csv", SmallStudy.Abundance + "2003,2,100,0.2\n");

        Assert.Equal(SmallStudy.Clean.Keys(), study.Keys());
        Assert.Equal(
            [
                "1 row of 2003 is left out, as years.management is 2003",
                "2 rows of 2003 to 2004 are left out, as years.management is 2003; move that on, or give these catches in "
                + "future.agreed_catches",
            ],
            study.Read().Warnings.Select(warning => warning.Cause));
    }

    [Fact]
    public void AChangeIsSeenInRowsThatOnlyALaterTrialCanRead()
    {
        var study = OneArea.Edit("  T1: {}", "  T1: {}\n  T2: {sub_areas: [South], abundance: {where: {sub_area: South}}}")
            .Edit("abundance.csv", "{file: abundance.csv, where: {sub_area: North}}")
            .With("catches.csv", "year,catch\n2000,600\n2001,655\n2002,0\n")
            .Replace("abundance.csv", "0.25\n", "0.25\n2001,South,700,0.3\n");

        Assert.Single(Change.Between(study.Read(), study.Replace("abundance.csv", "700", "900").Read()));
    }

    [Theory]
    [InlineData("korea_incidental_catches.csv", "1999|200.", "the catches end in 1998, but years.management is 2000")]
    [InlineData("synthetic_japan_incidental_catches.csv", "1999,7W", "the catches of sub-area 7W end in 1998")]
    [InlineData("catches.csv", "199[89]", "the catches end in 1997")]
    public void CatchesThatStopShortEarnAWarning(string file, string dropped, string cause)
    {
        var study = BundledStudies.Load("np-minke");
        var kept = System.Text.Encoding.UTF8.GetString(study.Files[file]).Split('\n')
            .Where(line => !System.Text.RegularExpressions.Regex.IsMatch(line, $"^({dropped}),"));

        var warning = Assert.Single(study.With(file, string.Join('\n', kept)).Reading().Warnings, each => each.File == file);
        Assert.Equal(WarningKinds.MissingCatches, warning.Kind);
        Assert.StartsWith(cause, warning.Cause, StringComparison.Ordinal);
    }
}
