using System.Text;
using IstPlatform.Modelling;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Studies.Tests;

/// <summary>A catch table in the forms that people save it in gives the clean file's keys, or one exact message.</summary>
public sealed class TextTableTests
{
    private const string File = "catches.csv";
    private const string Clean = SmallStudy.Catches;
    private const string Wide = "year,sex,1E,2\n2000,F,12.5,3\n2000,M,1200,4\n2001,F,5,0\n2001,M,6,8\n2002,F,9,11\n2002,M,10,0.25\n";

    private static readonly string European = Clean.Replace(',', ';').Replace('.', ',');

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["tabs"] = Clean.Replace(',', '\t'),
        ["bars"] = Clean.Replace(',', '|'),
        ["semicolons with decimal commas"] = European,
        ["a line that names the separator"] = "sep=;\n" + European,
        ["titles with commas above semicolons"] = "Catches, by sex\nSynthetic, for tests\n" + European,
        ["quoted decimal commas"] = Clean.Replace("12.5", "\"12,5\"").Replace("0.25", "\"0,25\""),
        ["thousands with a comma"] = Clean.Replace("1200", "\"1,200\""),
        ["thousands with a comma and decimals"] = Clean.Replace("1200", "\"1,200.0\""),
        ["thousands with a point"] = European.Replace("1200", "1.200"),
        ["thousands with a no-break space"] = European.Replace("1200", "1\u00A0200"),
        ["thousands with an apostrophe"] = Clean.Replace("1200", "1'200"),
        ["Windows line ends"] = Clean.ReplaceLineEndings("\r\n"),
        ["old Mac line ends"] = Clean.ReplaceLineEndings("\r"),
        ["no last line end"] = Clean.TrimEnd(),
        ["headers in another case and spacing"] = Clean.Replace("year,sub_area,sex,catch", " Year ,SUB AREA,Sex,Catch"),
        ["columns in another order"] = EachLine(line => string.Join(',', line.Split(',').AsEnumerable().Reverse())),
        ["a title"] = "Catches of a small stock\n\n" + Clean,
        ["empty rows"] = Clean.Replace("2001,1E,female", "\n,,,\n2001,1E,female") + ",,,\n",
        ["empty columns"] = EachLine(line => $",{line},,"),
        ["extra columns"] = EachLine(line => $"{line},\"remark; \"\"a\"\", b\""),
        ["a note below"] = Clean + "\nThese catches are made up.\n",
        ["a note with a number in it"] = Clean + "Source: a test, 2006\n",
        ["sexes as letters"] = Clean.Replace("female", "F").Replace("male", "m"),
        ["sexes with capitals"] = Clean.Replace("female", "Female").Replace(",male", ",Male"),
        ["whole numbers with a point"] = Clean.Replace("2001,", "2001.0,").Replace(",2,", ",2.0,"),
        ["an exponent and a negative zero"] = Clean.Replace("1200", "1.2E+03").Replace("female,0\n", "female,-0.0\n"),
        ["a separator at the end of each row"] = Clean.Replace("\n", ",7,\n").Replace("catch,7,", "catch,effort"),
        ["a column for each area"] = Wide,
        ["a column for each area, after the rows' numbers"] = "," + Wide.Replace("\n2", "\n7,2"),
        ["a column for each area, with totals and remarks"] =
            Wide.Replace("1E,2\n", "1E,2,Total,Remark\n").Replace(",3\n", ",3,15.5,2 lost\n"),
        ["a column for each area and sex"] = "year,1E F,1E_male,2 female,2 M\n2000,12.5,1200,3,4\n2001,5,6,0,8\n2002,9,10,11,0.25\n",
        ["a column for each sex"] =
            "year,sub_area,Females,Males\n2000,1E,12.5,1200\n2000,2,3,4\n2001,1E,5,6\n2001,2,0,8\n2002,1E,9,10\n2002,2,11,0.25\n",
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public static TheoryData<string, string> Refusals => new()
    {
        { "year,sex,1E,2\n", "1: there are no rows below this header" },
        {
            Clean.Replace("12.5", "12").Replace("0.25", "\"1,234\""),
            "13: catch is ambiguous: '1,234' could have a thousands separator or a decimal mark; write 1234 or 1.2340"
        },
        {
            Clean.Replace("0.25", "\"1,234\""),
            "13: catch is ambiguous: '1,234' could have a thousands separator or a decimal mark; write 1234 or 1.2340"
        },
        {
            European.Replace("12,5", "12").Replace("0,25", "1.234"),
            "13: catch is ambiguous: '1.234' could have a thousands separator or a decimal mark; write 1234 or 1.2340"
        },
        { Clean.Replace("1200", "1,200"), "3: it has 5 cells, but the header has 4; look for a comma within a number" },
        {
            Clean.Replace("\n", ",\n").Replace("catch,", "catch,remark").Replace("1200", "1,200"),
            "3: it has 6 cells, but the header has 5; look for a comma within a number"
        },
        {
            European.Replace("12,5", "12").Replace("0,25", "1").Replace("1200", "1.200").Replace("\n", ";27.4\n"),
            "3: catch is ambiguous: '1.200' could have a thousands separator or a decimal mark; write 1200 or 1.2000"
        },
        { Wide.Replace("1E,2\n", "1E,\n"), "1: column D has numbers but no header; name it, or delete it" },
        { "year,sex,1E,2\n2000,F,1,#REF!\n", "2: the catch under '2' must be a number that is not negative, not '#REF!'" },
        { "year,sex,1E,2\n2000,F,1,12 t\n", "2: the catch under '2' must be a number that is not negative, not '12 t'" },
        { Clean.Replace("1200", "NA"), "3: catch must be a number that is not negative, not 'NA'" },
        { Clean.Replace("1200", ""), "3: catch is empty; it must be a number that is not negative" },
        { Clean + "Total,,,1268.75\n", "14: this is a totals row ('Total'); delete it, or its animals would count twice" },
        { Clean + "2002,Sum,male,10.25\n", "14: this is a totals row ('Sum'); delete it, or its animals would count twice" },
        { Wide + "Total,,1242.5,26.25\n", "8: this is a totals row ('Total'); delete it, or its animals would count twice" },
        { Wide.Replace("5,0", "5,"), "4: the catch under '2' is empty; it must be a number that is not negative" },
        {
            Clean + "2002,01-Feb,male,1\n",
            "14: sub_area is the date 01-Feb, which a spreadsheet may have made of what was typed; "
            + "format the column as text and type it again"
        },
        {
            Wide.Replace("1E,2\n", "1E,2,effort\n").Replace(",3\n", ",3,70\n").Replace(",4\n", ",4,70\n"),
            "1: unknown sub-area 'effort' (known: 1E, 2). With no column 'sub_area', each column of numbers is taken for one; "
            + "list any other under 'ignore' in study.yaml"
        },
        { Clean.Replace(",catch", ",cach"), "1: there is no column 'catch' (the header has: year, sub_area, sex, cach)" },
        { Clean.Replace(",catch", ",catch,Catch"), "1: the column 'catch' appears 2 times" },
        { Clean.Replace("1200", "\"1200"), "3: a quotation mark opens here and does not close" },
    };

    [Theory]
    [MemberData(nameof(FormNames))]
    public void AFormGivesTheCleanKeysAndNoChange(string form)
    {
        var (clean, other) = (SmallStudy.Clean.Read(), SmallStudy.Clean.With(File, Forms[form]).Read());

        Assert.Equal(SmallStudy.KeysOf(clean), SmallStudy.KeysOf(other));
        Assert.Empty(Change.Between(clean, other));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void AnEncodingGivesTheSameNames(int codePage, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var study = SmallStudy.Clean.Rename("1E", "Tromsø");
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("1E", "Tromsø"))];

        Assert.Equal(study.Keys(), study.With(File, bytes).Keys());
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void WhatIsAmbiguousIsRefused(string table, string fault) =>
        Assert.Equal($"{File}:{fault}", SmallStudy.Clean.With(File, table).Faults().FirstOrDefault());

    [Fact]
    public void AWideTableMayHoldOtherNumbersThatTheStudyNames()
    {
        var study = SmallStudy.Clean.With(File, Wide.Replace("1E,2\n", "1E,2,Effort\n").Replace(",3\n", ",3,70\n"));

        Assert.Equal(SmallStudy.Clean.Keys(), study.Edit("catches: catches.csv", "catches: {file: catches.csv, ignore: effort}").Keys());
    }

    [Fact]
    public void TotalsAreComparedBetweenLongAndWideTables()
    {
        var study =
            SmallStudy.Clean.Edit("variants:", "same_totals: {column: catch, by: year, tables: [catches.csv, wide.csv]}\nvariants:");

        Assert.Empty(study.With("wide.csv", Wide).Faults());
        Assert.Equal(
            ["wide.csv:4: the totals disagree: catch for year 2001 sums to 20 here, but to 19 in catches.csv from line 6"],
            study.With("wide.csv", Wide.Replace("5,0", "5,1")).Faults());
    }

    [Theory]
    [InlineData("0.60", "0.6")]
    [InlineData("1E5", "1.00E+05")]
    [InlineData("07", "7")]
    public void ANameThatBecameANumberIsRefused(string name, string number) => Assert.Contains(
        $"mixing.csv:2: sub_area is the number {number}, which a spreadsheet may have made of the name '{name}'; "
        + "format the column as text and type it again",
        SmallStudy.Clean.Rename("1E", name).Replace("mixing.csv", $",{name},", $",{number},").Faults());

    /// <summary>Each is what some country's spreadsheet saves for 1/2, and is also sound arithmetic.</summary>
    [Theory]
    [InlineData("2024-01-02")]
    [InlineData("2024/1/2")]
    [InlineData("1/2/24")]
    [InlineData("01/02/2024")]
    public void AFractionThatBecameADateIsRefused(string date) => Assert.Equal(
        [$"mixing.csv:3: entry is the date {date}, which a spreadsheet may have made of what was typed; "
            + "format the column as text and type it again"],
        SmallStudy.Clean.Replace("mixing.csv", "0.25", date).Faults());

    [Theory]
    [InlineData("", "series is empty, and rows are chosen by it; give it in every row, and merge no cells")]
    [InlineData("Best", "it has series = Best, which differs only in case from the series = best that the study chooses")]
    public void ARowIsNotLeftOutByASlip(string series, string cause) => Assert.Equal(
        [$"abundance.csv:3: {cause}"],
        SmallStudy.Clean.Edit("abundance.csv", "{file: abundance.csv, where: {series: best}}")
            .With("abundance.csv", $"year,sub_area,estimate,sampling_cv,series\n2001,1E,15000,0.3,best\n2001,2,4200,0.45,{series}\n")
            .Faults());

    [Fact]
    public void AColumnForEachFisheryGivesTheKeysOfTheLongTable()
    {
        var tuna = BundledStudies.Load("tuna");
        var rows = Encoding.UTF8.GetString(tuna.Files[File]).Split('\n').Where(line => line is [not '#', ..])
            .Select(line => line.Split(',')).ToList();
        Assert.Equal(["fishery", "year", "catch"], rows[0]);
        var fisheries = rows.Skip(1).Select(row => row[0]).Distinct().ToList();
        var years = rows.Skip(1).GroupBy(row => row[1]).Select(year =>
            $"{year.Key},{string.Join(',', fisheries.Select(name => year.SingleOrDefault(row => row[0] == name)?[2] ?? "0"))}\n");

        Assert.Equal(tuna.Keys(), tuna.With(File, $"Year,{string.Join(',', fisheries)}\n{string.Concat(years)}").Keys());
    }

    private static string EachLine(Func<string, string> change) => string.Join('\n', Clean.TrimEnd().Split('\n').Select(change));
}
