namespace IstPlatform.Studies.Tests;

public sealed class SplitHeaderTests
{
    private const string TwoRows = "the header runs over two rows, lines 1 and 2; make it one row, with no merged cells, that names";

    [Theory]
    [InlineData("year,1E,,2,\n,female,male,female,male")]
    [InlineData("year,1E,1E,2,2\nyear,F,M,F,M")]
    [InlineData(",1E,,2,\nyear,female,male,female,male")]
    [InlineData("year,female,,male,\n,1E,2,1E,2")]
    public void Areas_and_sexes_in_two_rows_are_one_fault(string header) => Assert.Equal(
        [
            $"catches.csv:1: {TwoRows} the columns year, sub_area, sex, catch. "
            + "Or give each column of catches both its names, as in 'North female'",
        ],
        SmallStudy.Clean.With("catches.csv", $"{header}\n2000,1,2,3,4\n2001,1,2,3,4\n2002,1,2,3,4\n").Faults());

    [Theory]
    [InlineData("year,sub,estimate,sampling\n,area,,cv")]
    [InlineData("year,sub_area,abundance,\n,,estimate,sampling_cv")]
    [InlineData(",,,sampling\nyear,sub_area,estimate,cv")]
    public void Names_split_over_two_rows_are_one_fault(string header) => Assert.Equal(
        [$"abundance.csv:1: {TwoRows} the columns sub_area, year, estimate, sampling_cv"],
        SmallStudy.Clean.With("abundance.csv", $"{header}\n2001,1E,15000,0.3\n").Faults());

    [Theory]
    [InlineData("abundance.csv", "Surveys,2001\nyear,sub_area,estimate,cv\n2001,1E,15000,0.3\n", "sampling_cv")]
    [InlineData("mixing.csv", "matrix,stock,sub_area,share\nA,all,1E,g\nA,all,2,1\n", "entry")]
    public void A_title_or_a_first_row_of_words_is_not_taken_for_half_a_header(string file, string text, string missing) =>
        Assert.Contains($"there is no column '{missing}'", Assert.Single(SmallStudy.Clean.With(file, text).Faults()),
            StringComparison.Ordinal);
}
