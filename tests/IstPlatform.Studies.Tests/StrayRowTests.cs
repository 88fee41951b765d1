using CsCheck;
using IstPlatform.Modelling;

namespace IstPlatform.Studies.Tests;

/// <summary>A row that could be data is read or refused, and every other line around a table is listed.</summary>
public sealed class StrayRowTests
{
    private const string File = "abundance.csv";
    private const string Row = "2002,2,3900,0.4";

    [Fact]
    public void ARowIsNeverLostWhateverSeparatesItAndWhereverItStands()
    {
        var whole = SmallStudy.Clean.With(File, SmallStudy.Abundance + Row).Keys();
        var separators = OneOf(",", ";", "\t", "|", " ", "   ", ", ", " | ", "\u00A0", "，", ":");
        var cases = Gen.Select(
            separators.Array[3], Gen.Int[0, 3], OneOf("", "\n", "*", "#", " "), OneOf("", " provisional"), Gen.Bool);
        foreach (var (marks, place, before, after, isBook) in Seeded.Draw(cases, 400))
        {
            var lines = SmallStudy.Abundance.TrimEnd().Split('\n').ToList();
            lines.Insert(place, $"{before}2002{marks[0]}2{marks[1]}3900{marks[2]}0.4{after}");
            var text = string.Join('\n', lines);
            var study = isBook ? SmallStudy.Clean.With(File, Books.Of(null, ("abundance", text))) : SmallStudy.Clean.With(File, text);

            Assert.True(study.Reading().Study is not { } read || whole.SequenceEqual(SmallStudy.KeysOf(read)), text);
        }
    }

    [Theory]
    [InlineData("mixing.csv", "matrix,stock,sub_area,entry\nA,1,1E,1\nA;1;2;gamma\n", 3)]
    [InlineData("mixing.csv", "A,1,2,0.25\nmatrix,stock,sub_area,entry\nA,1,1E,1\n", 1)]
    [InlineData(File, "sub_area,year,estimate,sampling_cv\n2,2001,4200,0.45\n1E 2001 15000 0.3\n", 3)]
    [InlineData(File, "ship,sub_area,year,estimate,sampling_cv\nA,2,2001,4200,0.45\nNew Ship 1E 2001 15000 0.3\n", 3)]
    [InlineData(File, SmallStudy.Abundance + "2002 - 2 - 3900 - 0.4\n", 4)]
    [InlineData(File, SmallStudy.Abundance + "2002/2/3900/0.4\n", 4)]
    [InlineData(File, SmallStudy.Abundance + "FY2002;2;3900;0.4\n", 4)]
    [InlineData(File, "year,sub_area,estimate,sampling_cv\n2001\t2\t4200\t0.45\n", 2)]
    public void AStrayRowIsRefusedOnItsLine(string file, string table, int line) =>
        Assert.Contains(SmallStudy.Clean.With(file, table).Reading().Faults, fault => (fault.File, fault.Line) == (file, line));

    [Fact]
    public void AStrayRowIsNotTakenForOneThatAFilterLeavesOut() => Assert.Equal(
        [$"{File}:3: this row's cells are separated by tabs, unlike the header's; give each value in its own column"],
        SmallStudy.Clean.Edit(File, "{file: abundance.csv, where: {series: best}}")
            .With(File, "series,year,sub_area,estimate,sampling_cv\nbest,2001,1E,9,0.3\nbest\t2001\t2\t4\t0.4\nbest,2002,2,4,0.4\n")
            .Faults());

    [Fact]
    public void ARowThatLostItsSeriesIsNotLeftOut() => Assert.Equal(
        [$"{File}:3: it has fewer cells than the header, so it is not clear whether it is one of the chosen rows"],
        SmallStudy.Clean.Edit(File, "{file: abundance.csv, where: {series: best}}")
            .With(File, "series,year,sub_area,estimate,sampling_cv\nbest,2001,1E,9,0.3\n2001,2,4,0.4\n").Faults());

    [Theory]
    [InlineData("Surveys of 1E and 2, 1990 to 2001")]
    [InlineData("Table 3")]
    [InlineData("Source: IWC 2006 12")]
    [InlineData("Data from 1990 to 2009")]
    [InlineData("Source: IWC, 2006")]
    [InlineData("Updated 12 May 2020")]
    [InlineData("2001 is provisional")]
    [InlineData("2020-05-12")]
    [InlineData("# 2002,2,3900,0.4")]
    public void ProseIsListedAsATitleOrANote(string text)
    {
        var reading = SmallStudy.Clean.With(File, $"{text}\n{SmallStudy.Abundance}\n{text}\n").Reading();

        Assert.Empty(reading.Faults);
        Assert.Equal([(1, "title"), (6, "note")], reading.IgnoredLines.Select(line => (line.Line, line.TakenFor)));
    }

    [Fact]
    public void TheBundledStudiesHaveNoWarningAboutATable() => Assert.DoesNotContain(
        BundledStudies.Names.SelectMany(name => BundledStudies.Load(name).Reading().Warnings),
        warning => warning.File != StudyFiles.Manifest);

    private static Gen<string> OneOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(index => texts[index]);
}
