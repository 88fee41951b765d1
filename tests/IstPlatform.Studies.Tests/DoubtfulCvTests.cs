using IstPlatform.Modelling;

namespace IstPlatform.Studies.Tests;

public sealed class DoubtfulCvTests
{
    private const string Doubt = "a CV is a fraction, so 5 means 500%; for 5%, write 0.05";

    [Theory]
    [InlineData("study.yaml", "cv: 0.2", "cv: 5", 12, "surveys.error.cv")]
    [InlineData("study.yaml", "abundance: {}", "abundance: {additional_cv: 5}", 11, "conditioning.likelihood.abundance.additional_cv")]
    [InlineData("abundance.csv", "0.45", "5", 3, "sampling_cv")]
    public void A_cv_that_looks_like_a_percentage_is_a_warning(string file, string old, string with, int line, string name) => Assert.Equal(
        [new Warning(WarningKinds.DoubtfulSetting, file, line, $"{name}: {Doubt}")],
        SmallStudy.Clean.Replace(file, old, with).Read().Warnings);

    [Fact]
    public void A_vague_survey_and_a_row_that_is_not_chosen_give_none() => Assert.Empty(SmallStudy.Clean
        .With("abundance.csv", "year,sub_area,estimate,sampling_cv,use\n2001,1E,15000,1.6,yes\n2001,2,4200,0.4,yes\n2002,2,4200,5,no\n")
        .Edit("abundance.csv", "{file: abundance.csv, where: {use: yes}}").Read().Warnings);
}
