namespace IstPlatform.Models.Whales.Mixing;

/// <summary>Where each stock is when catches and surveys happen, by month and by class of animal.</summary>
/// <remarks>Section E of the Bryde's and North Atlantic minke trials' specifications, and section D of the North Pacific one.</remarks>
/// <param name="Stocks">In the order of the population's.</param>
public sealed record MixingScheme(StockMixing[] Stocks)
{
    /// <summary>Null where all animals are spread as adults of their sex.</summary>
    public MixingAges? Ages { get; init; }

    /// <summary>A survey sees the mean of these months, counted from 0; null for the whole season.</summary>
    public int[]? SurveyMonths { get; init; }

    /// <summary>χ by sub-area, for <see cref="YearlyMixingVariation{T}"/> in the managed years; null for none.</summary>
    public double[]? Variability { get; init; }

    public Attraction? Attraction { get; init; }

    /// <summary>How many months the matrices have: 1 where months make no difference.</summary>
    internal int Months => Stocks[0].Matrices[0].AdultFemales.Length;

    /// <summary>One stock, spread evenly over some sub-areas.</summary>
    public static MixingScheme OfOneStock(int subAreas)
    {
        string[][] everywhere = [[.. Enumerable.Repeat("1", subAreas)]];
        return new MixingScheme([new StockMixing([new ClassMatrix(everywhere, everywhere, everywhere)], null)]);
    }
}

/// <summary>
/// Ages up to <paramref name="JuvenileUpTo"/> are spread as juveniles, those from <paramref name="AdultFrom"/> as adults of their sex,
/// and those between as a linear blend of the two.
/// </summary>
public sealed record MixingAges(int JuvenileUpTo, int AdultFrom)
{
    /// <summary>The weight of the adults' matrix at an age.</summary>
    public double AdultWeight(int age) => Math.Clamp((double)(age - JuvenileUpTo) / (AdultFrom - JuvenileUpTo), 0, 1);
}

/// <summary>A stock is spread by a weighted mean of its matrices. <see cref="Dynamics.MixingDraws"/> has each year's weights.</summary>
/// <param name="Matrices">First its own, and then any that only its <see cref="Changes"/> lead to.</param>
/// <param name="Draw">Null where it has one matrix of its own.</param>
public sealed record StockMixing(ClassMatrix[] Matrices, MatrixDraw? Draw)
{
    /// <summary>In order of year.</summary>
    public MixingChange[] Changes { get; init; } = [];
}

/// <summary>
/// One stock's entries, each an <see cref="Expression"/>, by month and then sub-area. Entries are relative: a negative one counts as 0,
/// and each month's are scaled to sum to 1.
/// </summary>
public sealed record ClassMatrix(string[][] Juveniles, string[][] AdultFemales, string[][] AdultMales);

/// <summary>How a year's weights of a stock's matrices follow from that year's uniform random number u.</summary>
public enum MixingDraw
{
    /// <summary>u for the first of two, and 1 - u for the second.</summary>
    Blend,

    /// <summary>1 for one of them, by their chances.</summary>
    Choose,
}

/// <summary>Stochastic mixing: a stock's own matrices get new weights in each year, past and future.</summary>
/// <param name="Name">Stocks whose draws have one name share their random numbers, and so switch together. Null is a name too.</param>
/// <param name="Chances">The mean weight of each matrix. They sum to 1.</param>
public sealed record MatrixDraw(MixingDraw Kind, string? Name, double[] Chances, KnownMatrix[] Known);

/// <summary>A year in which the matrix is not left to chance.</summary>
public readonly record struct KnownMatrix(int Year, int Matrix);

/// <summary>A move in a straight line, from the mixing that holds in one year to another matrix in a later one.</summary>
/// <param name="Matrix">Null for a return to the stock's own.</param>
public sealed record MixingChange(int FromYear, int ToYear, int? Matrix)
{
    /// <summary>How much of the move has been made by a year.</summary>
    internal double Progress(int year) => year >= ToYear ? 1 : year <= FromYear ? 0 : (double)(year - FromYear) / (ToYear - FromYear);
}

/// <summary>The sub-area of <see cref="DensityDependentMixing"/>. Q̃ is a parameter for each sex.</summary>
public sealed record Attraction(int SubArea)
{
    public const string FemaleParameter = "attraction_female";
    public const string MaleParameter = "attraction_male";
}
