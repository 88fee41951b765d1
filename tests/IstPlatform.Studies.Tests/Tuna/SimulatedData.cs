using IstPlatform.Models.Tuna;
using IstPlatform.Numerics;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>Replaces a model's observations with draws from its own likelihood, at known parameters.</summary>
internal sealed class SimulatedData(FitInputs design, Dictionary<string, double> truth, int replicate)
{
    public PlainTuna Plain { get; } = new(design, name => truth[name]);

    public FitInputs Model() => design with
    {
        Indices = Array.ConvertAll(design.Indices, index => Index(index, index.Name)),
        Fisheries = Array.ConvertAll(design.Fisheries, fishery => fishery with
        {
            Ages = Array.ConvertAll(fishery.Ages, each => Draw(each, Plain.AgeShares(fishery, each.Year), Stream("ages", fishery.Name))),
            Lengths = Array.ConvertAll(
                fishery.Lengths, each => Draw(each, Plain.LengthShares(fishery, each.Year), Stream("lengths", fishery.Name))),
        }),
        Tags = design.Tags is { } tags ? tags with { Years = [.. Plain.Returns().Select((expected, i) => Returns(tags, i, expected))] }
            : null,
    };

    /// <param name="series">Names its errors.</param>
    public AbundanceIndex Index(AbundanceIndex index, string series) => index with
    {
        Values = Array.ConvertAll(index.Years,
            year => Plain.Index(index, year) * Math.Exp(truth[$"sigma[{index.Name}]"] * Stream("index", series).Normal(year))),
    };

    private static Sample Draw(Sample sample, double[] shares, RandomStream random)
    {
        var counts = new double[shares.Length];
        for (var fish = 0; fish < sample.Size; fish++)
        {
            var (left, bin) = (random.Uniform(sample.Year, fish), 0);
            while (bin < shares.Length - 1 && (left -= shares[bin]) > 0)
            {
                bin++;
            }

            counts[bin]++;
        }

        return sample with { Shares = Array.ConvertAll(counts, count => count / sample.Size) };
    }

    private TagYear Returns(TagData tags, int i, double[] expected) => tags.Years[i] with
    {
        Returned = [.. expected.Select((mean, age) =>
            double.IsNaN(mean) ? 0 : Math.Pow(Math.Max(0, Math.Sqrt(mean) + (tags.Sd * Stream("tags", "").Normal(i, age))), 2))],
    };

    private RandomStream Stream(string purpose, string subject) => new(1, "synthetic " + purpose, replicate, subject);
}
