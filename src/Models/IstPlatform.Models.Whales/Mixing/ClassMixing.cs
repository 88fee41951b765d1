namespace IstPlatform.Models.Whales.Mixing;

/// <summary>
/// Mixing by month and by class of animal. Ages up to <paramref name="JuvenileUpTo"/> are spread as juveniles, those from
/// <paramref name="AdultFrom"/> as adults of their sex, and those between as a linear blend of the two.
/// </summary>
/// <remarks>Section D of the North Pacific minke trials' specification, and section E of the North Atlantic one.</remarks>
/// <param name="Months">How many months the season has; 1 where months make no difference. Elsewhere they are counted from 0.</param>
/// <param name="SurveyMonths">A survey sees the mean of these.</param>
/// <param name="Stocks">In the order of the population's.</param>
/// <param name="Variability">
/// χ by sub-area, or null. In each managed year every share in a sub-area is raised to one power from U[max(0, 1 - χ), 1 + χ],
/// and each row is scaled to sum to 1 again.
/// </param>
public sealed record ClassMixing(
    int JuvenileUpTo, int AdultFrom, int Months, int[] SurveyMonths, StockMixing[] Stocks, double[]? Variability, Attraction? Attraction)
{
    /// <summary>The weight of the adults' matrix at an age.</summary>
    public double AdultWeight(int age) => Math.Clamp((double)(age - JuvenileUpTo) / (AdultFrom - JuvenileUpTo), 0, 1);
}

/// <param name="Draw">Null with one matrix.</param>
public sealed record StockMixing(ClassMatrix[] Matrices, MatrixDraw? Draw);

/// <summary>
/// One stock's entries, each an <see cref="Expression"/>, by month and then sub-area. Each month's are scaled to sum to 1.
/// </summary>
public sealed record ClassMatrix(string[][] Juveniles, string[][] AdultFemales, string[][] AdultMales);

/// <summary>Chooses one of a stock's matrices in each year, past and future.</summary>
/// <remarks>Section D of the North Pacific minke trials' specification.</remarks>
/// <param name="Name">Stocks whose draws have one name share their random numbers, and so switch together.</param>
/// <param name="Chances">Of each matrix. They sum to 1.</param>
public sealed record MatrixDraw(string Name, double[] Chances, KnownMatrix[] Known);

/// <summary>A year in which the matrix is not left to chance.</summary>
public readonly record struct KnownMatrix(int Year, int Matrix);

/// <summary>The sub-area of <see cref="DensityDependentMixing"/>. Q̃ is a parameter for each sex.</summary>
public sealed record Attraction(int SubArea)
{
    public const string FemaleParameter = "attraction_female";
    public const string MaleParameter = "attraction_male";
}
