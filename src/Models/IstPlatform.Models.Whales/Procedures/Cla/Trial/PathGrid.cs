using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static IstPlatform.Numerics.Linear.SingleLanes;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>Bands of paths, and the data that they have been through. New data cost only their own years and estimates.</summary>
internal sealed class PathGrid
{
    private readonly List<PathBand> _bands = [];
    private readonly List<double> _catches = [];
    private readonly List<SurveyEstimate> _surveys = [];
    private readonly LaneTable _residuals = new();
    private float[] _scaledCatches = [];
    private int[] _order = [];
    private int _firstYear;

    /// <summary>One rule for each band in use; none until the grid is laid.</summary>
    public ProductivityRule[] Rules { get; private set; } = [];

    /// <summary>The number of animals that counts as 1 on this grid.</summary>
    public double Unit { get; private set; }

    /// <summary>h = 1'H1.</summary>
    public double Information { get; private set; }

    public bool HasZeroEstimate { get; private set; }

    public PathBand this[int band] => _bands[band];

    public void Clear() => Rules = [];

    /// <summary>Lays new rows and takes them through all the data. False if the plan asks for too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLay(in ClaData data, ClaSettings settings, in GridPlan plan)
    {
        if (plan.Bands > ProductivityRule.MostBands)
        {
            return false;
        }

        (Rules, Unit, Information, HasZeroEstimate, _firstYear) = (ProductivityRule.For(plan.Bands), plan.Unit, 0, false, data.FirstYear);
        _catches.Clear();
        _surveys.Clear();
        AppendCatches(data.Catches);
        for (var band = 0; band < plan.Bands; band++)
        {
            if (band == _bands.Count)
            {
                _bands.Add(new PathBand());
            }

            var growthRate = All((float)settings.GrowthFactor) * Rules[band].Productivity(settings);
            if (!_bands[band].TryLay(growthRate, _scaledCatches.AsSpan(0, data.Catches.Length), plan))
            {
                Clear();
                return false;
            }
        }

        CatchUp(data);
        return true;
    }

    /// <summary>Carries the paths on. False if the data do not extend the last ones, or a new estimate's year is not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCarry(in ClaData data)
    {
        var surveys = CollectionsMarshal.AsSpan(_surveys);
        if (Rules.Length == 0 || data.FirstYear != _firstYear || data.Surveys.Length < surveys.Length
            || !MemoryMarshal.AsBytes(data.Catches).StartsWith(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_catches))))
        {
            return false;
        }

        var forgotten = _catches.Count - PathBand.YearsKept;
        for (var i = 0; i < data.Surveys.Length; i++)
        {
            if (i < surveys.Length ? !surveys[i].IsSameAs(data.Surveys[i]) : data.YearsBefore(data.Surveys[i]) <= forgotten)
            {
                return false;
            }
        }

        AppendCatches(data.Catches[_catches.Count..]);
        CatchUp(data);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AppendCatches(ReadOnlySpan<double> catches)
    {
        if (_scaledCatches.Length < _catches.Count + catches.Length)
        {
            Array.Resize(ref _scaledCatches, 2 * (_catches.Count + catches.Length));
        }

        var perUnit = 1 / Unit;
        for (var i = 0; i < catches.Length; i++)
        {
            _scaledCatches[_catches.Count + i] = (float)(catches[i] * perUnit);
        }

        _catches.AddRange(catches);
    }

    /// <summary>Takes each band through the new years, stopping at each new estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CatchUp(in ClaData data)
    {
        var order = NewSurveysByYear(data.Surveys);
        var informationBefore = Information;
        for (var band = 0; band < Rules.Length; band++)
        {
            var paths = _bands[band];
            Information = informationBefore;

            // Correlated residuals are kept until all are known. Column 0 is for the one in hand.
            _residuals.Reserve(data.Whitening is null ? 1 : 1 + data.Surveys.Length, paths.Rows);
            foreach (var index in order)
            {
                var survey = data.Surveys[index];
                var years = data.YearsBefore(survey);
                AdvanceTo(paths, years);
                if (survey.Estimate == 0)
                {
                    HasZeroEstimate = true;
                    paths.AddZeroEstimate(years, (float)(survey.PoissonMultiplier / Unit));
                    continue;
                }

                var residuals = _residuals.Column(data.Whitening is null ? 0 : 1 + index, paths.Rows);
                paths.Residuals(years, (float)(survey.Estimate / Unit), residuals);
                if (data.Whitening is null)
                {
                    AddResiduals(paths, residuals, 1 / survey.Cv, 1 / survey.Cv);
                }
            }

            AdvanceTo(paths, data.Catches.Length);
            if (data.Whitening is not null)
            {
                AddCorrelatedResiduals(paths, data.Surveys.ToArray(), data.Whitening);
            }
        }

        _surveys.AddRange(data.Surveys[_surveys.Count..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceTo(PathBand paths, int years)
    {
        if (years > paths.Years)
        {
            paths.Advance(_scaledCatches.AsSpan(paths.Years, years - paths.Years));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddResiduals(PathBand paths, ReadOnlySpan<Lanes> residuals, double scale, double loading)
    {
        paths.AddResiduals(residuals, scale, loading, Information);
        Information += loading * loading;
    }

    private void AddCorrelatedResiduals(PathBand paths, SurveyEstimate[] surveys, double[][] whitening)
    {
        var positives = Enumerable.Range(0, surveys.Length).Where(i => surveys[i].Estimate > 0).ToArray();
        var whitened = _residuals.Column(0, paths.Rows);
        foreach (var weights in whitening)
        {
            whitened.Clear();
            for (var j = 0; j < weights.Length; j++)
            {
                var residuals = _residuals.Column(1 + positives[j], paths.Rows);
                for (var row = 0; row < whitened.Length; row++)
                {
                    whitened[row] += All((float)weights[j]) * residuals[row];
                }
            }

            AddResiduals(paths, whitened, 1, weights.Sum());
        }
    }

    /// <summary>An insertion sort, because estimates come nearly in order, and because it keeps equal years in theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> NewSurveysByYear(ReadOnlySpan<SurveyEstimate> surveys)
    {
        if (_order.Length < surveys.Length)
        {
            _order = new int[2 * surveys.Length];
        }

        var count = 0;
        for (var index = _surveys.Count; index < surveys.Length; index++)
        {
            var place = count++;
            for (; place > 0 && surveys[_order[place - 1]].Year > surveys[index].Year; place--)
            {
                _order[place] = _order[place - 1];
            }

            _order[place] = index;
        }

        return _order.AsSpan(0, count);
    }
}
