using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.Dynamics.AgeVectors;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>One selectivity at some parameter values, in the period that holds now.</summary>
internal sealed class SelectedAges<T>
    where T : struct, IReal<T>
{
    private readonly SelectivityProfile profile;
    private readonly int ages;

    /// <summary>By period, then sex and age: the factor that the parameters give. Null for a period that has none.</summary>
    private readonly T[]?[] shapes;
    private T[]? shape;

    public SelectedAges(SelectivityProfile profile, int ages, Func<string, T> parameter, Workspace workspace)
    {
        (this.profile, this.ages, shapes) = (profile, ages, new T[]?[profile.ByPeriod.Length]);
        for (var i = 0; i < shapes.Length; i++)
        {
            var (_, females, males) = profile.Selectivity.Periods[i];
            if ((females.Shape ?? males.Shape) is not null)
            {
                var bySex = shapes[i] = workspace.Zeros<T>(Layout.Sexes * ages);
                Array.Fill(bySex, 1);
                females.Shape?.Write(bySex.AsSpan(0, ages), parameter);
                males.Shape?.Write(bySex.AsSpan(ages, ages), parameter);
            }
        }

        (Stages, shape) = (profile.ByPeriod[0], shapes[0]);
    }

    public int Period { get; private set; }

    /// <summary>The stages of which it selects any animals.</summary>
    public StageAges[] Stages { get; private set; }

    /// <summary>No younger age is selected.</summary>
    public int Youngest => Stages.Length == 0 ? ages - 1 : Stages.Min(stage => stage.From);

    public void MoveTo(int year)
    {
        if (shapes.Length > 1)
        {
            Period = profile.Selectivity.PeriodOf(year);
            (Stages, shape) = (profile.ByPeriod[Period], shapes[Period]);
        }
    }

    /// <summary>S at one age.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(int sex, int age)
    {
        var period = profile.Selectivity.Periods[Period];
        return (sex == Layout.Female ? period.Females : period.Males).ByAge[age] * (shape is null ? (T)1 : shape[(sex * ages) + age]);
    }

    /// <summary>Σ S N over the ages of each stage, for both sexes at once, so that neither sum waits for its own last addition.</summary>
    /// <param name="sums">By sex, then stage.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<T> bothSexes, Span<T> sums)
    {
        var free = shape;
        foreach (ref readonly var stage in Stages.AsSpan())
        {
            var from = stage.From;
            ReadOnlySpan<double> she = stage.Females, he = stage.Males.AsSpan(0, she.Length);
            var females = bothSexes.Slice(from, she.Length);
            var males = bothSexes.Slice(ages + from, she.Length);
            T ofFemales = default, ofMales = default;
            if (free is null)
            {
                for (var i = 0; i < she.Length; i++)
                {
                    ofFemales += she[i] * females[i];
                    ofMales += he[i] * males[i];
                }
            }
            else
            {
                for (var i = 0; i < she.Length; i++)
                {
                    ofFemales += she[i] * (free[from + i] * females[i]);
                    ofMales += he[i] * (free[ages + from + i] * males[i]);
                }
            }

            sums[stage.Stage] = ofFemales;
            sums[(sums.Length / Layout.Sexes) + stage.Stage] = ofMales;
        }
    }

    /// <summary>Adds an amount times S to each age of one stage and sex.</summary>
    /// <param name="byAge">From the stage's first age on.</param>
    /// <param name="written">How many of those hold a number to add to. The others are set.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(in StageAges stage, int sex, T amount, Span<T> byAge, int written)
    {
        var weights = stage.Of(sex);
        var to = byAge[..weights.Length];
        var (i, added) = (0, Math.Min(written, weights.Length));
        if (shape is not null)
        {
            var free = shape.AsSpan((sex * ages) + stage.From, weights.Length);
            for (; i < weights.Length; i++)
            {
                to[i] = (i < added ? to[i] : default) + (weights[i] * (free[i] * amount));
            }

            return;
        }

        for (; typeof(T) == typeof(Real) && i + Width <= added; i += Width)
        {
            Store(Load<T>(to, i) + (Load<double>(weights, i) * amount.Value), to, i);
        }

        for (; i < added; i++)
        {
            to[i] += weights[i] * amount;
        }

        for (; typeof(T) == typeof(Real) && i + Width <= weights.Length; i += Width)
        {
            Store(Load<double>(weights, i) * amount.Value, to, i);
        }

        for (; i < weights.Length; i++)
        {
            to[i] = weights[i] * amount;
        }
    }
}
