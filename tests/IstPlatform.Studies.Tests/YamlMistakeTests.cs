namespace IstPlatform.Studies.Tests;

/// <summary>What people who are new to YAML type is refused on the right line, with its mend.</summary>
public sealed class YamlMistakeTests
{
    [Theory]
    [InlineData("  surveys:", "\tsurveys:", "12: a tab indents this line; use spaces")]
    [InlineData("model: whale", "title: Sei whales: the shelf\nmodel: whale", "2: a value here holds a colon; put it in quotes")]
    [InlineData("  surveys:", "   surveys:", "12: a setting was expected; check the indentation")]
    [InlineData("model: whale", "model:whale", "2: a setting was expected; check the indentation here and just above, and that a space")]
    [InlineData("catches.csv", "\"C:\\Users\\catches.csv\"", "9: a backslash within double quotes starts an escape")]
    [InlineData("catches.csv", "\"data\\catches.csv\"", "9: a backslash within double quotes starts an escape")]
    [InlineData("model: whale", "model:\u00A0whale", "2: a setting was expected; check the indentation here and just above, and that a "
        + "space follows each colon (line 2 has a no-break space after a colon)")]
    [InlineData("cv: 0.2", "cv: 1,5", "12: '5' has no name; write a number with a decimal point and no comma")]
    [InlineData("projected: 10", "projected:10", "5: 'projected:10' needs a space after its colon")]
    [InlineData("rmp}", "rmp, description: North, South}", "18: 'South' has no value; within braces write name: value")]
    [InlineData("  surveys:", "  surveys.bias: 2\n  surveys:",
        "12: unknown setting 'surveys.bias'; the manual's dot means 'inside', so write")]
    [InlineData("catches.csv", "*-x", "9: no anchor '&-x' comes before this alias; if you mean the text \"*-x\", put it in quotes")]
    public void AMistakeIsNamed(string old, string with, string fault) =>
        Assert.StartsWith($"study.yaml:{fault}", Assert.Single(SmallStudy.Clean.Edit(old, with).Faults()), StringComparison.Ordinal);

    [Fact]
    public void ADecimalCommaInAMapOfAgesIsNotTakenForAnAge() => Assert.Equal(
        ["study.yaml:7: '5' has no name; write a number with a decimal point and no comma"],
        SmallStudy.Clean.Edit("mortality: 0.08", "mortality: {0: 1,5, 4: 0.08}").Faults());

    [Theory]
    [InlineData("cv: 0.2", "cv: 0.2, process_error: ")]
    [InlineData("cv: 0.2", "cv: 0.2, process_error : ~")]
    [InlineData("cv: 0.2", "cv: 0.2, \"process_error\":null")]
    [InlineData("error: {cv: 0.2}", "error: {cv: 0.2, # 🐋\r\n    process_error: ~}")]
    public void AKeyInBracesCanStillBeSwitchedOff(string old, string with) =>
        Assert.Equal(SmallStudy.Clean.Keys(), SmallStudy.Clean.Edit(old, with).Keys());
}
