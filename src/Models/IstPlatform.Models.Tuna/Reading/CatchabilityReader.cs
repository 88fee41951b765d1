using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>Reads the prior on an index's <c>ln_q</c>. None of its defaults depends on the unit of the index.</summary>
internal static class CatchabilityReader
{
    /// <summary>The logarithms of more fish or tonnes than any stock has, and of fewer.</summary>
    private const double LargestStock = 40, SmallestStock = -10;

    /// <summary>An index may be in any unit, so it has a far wider range than other positive numbers.</summary>
    public static Allowed IndexValue { get; } = Allowed.Between(1e-30, 1e30) with { Wording = Allowed.Positive.Wording, Example = 1 };

    /// <param name="values">Those of the index.</param>
    public static Prior Read(string index, Setting setting, double[] values, StudyContext context)
    {
        double? Stated(string bound) => setting.IsMap ? setting[bound].IfSet?.Number() : null;
        var (min, max) = (Stated("min"), Stated("max"));
        if (min.HasValue == max.HasValue)
        {
            var prior = Forms.ReadPrior(setting, isFreeByDefault: true, Prior.Flat);
            return prior is { Sd: null, Min: double.NegativeInfinity } ? Prior.Flat : prior;
        }

        // A search needs both bounds or neither, so the one that is missing goes where q = index / stock could not be.
        var level = values.Length > 0 ? PortableMath.Log(values[0]) : 0;
        var wide = new Prior(Math.Min(level - LargestStock, (max ?? 0) - 1), Math.Max(level - SmallestStock, (min ?? 0) + 1));
        context.DefaultBounds.Add(new DefaultBound(
            TunaQuantities.LnQOf(index), min is null ? wide.Min : null, max is null ? wide.Max : null, setting.Path, setting.Line));
        return Forms.ReadPrior(setting, isFreeByDefault: true, wide);
    }
}
