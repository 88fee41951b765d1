using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Procedures.Cla.Trial;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>
/// Sets one area's limits through one projection, at trial precision with independent estimates. It carries its work from call to call,
/// so its results depend, within that precision, on the calls before, and on nothing else. One thread may use it at a time.
/// </summary>
public sealed class ClaAssessor : IDisposable
{
    private GridSolver? _solver;

    /// <exception cref="ArgumentException">The settings have faults.</exception>
    public ClaAssessor(ClaSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        CatchLimitAlgorithm.Refuse(settings.Faults(), nameof(settings));
        _solver = GridSolver.Rent(settings);
    }

    /// <summary>
    /// The limit for the year after the last catch. A call is quick when its catches and surveys begin with those of the call before;
    /// otherwise it starts afresh. A new estimate may have any earlier date.
    /// </summary>
    /// <exception cref="ArgumentException">The data have faults: see <see cref="ClaCase.Faults"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Limit(int firstCatchYear, ReadOnlySpan<double> catches, ReadOnlySpan<SurveyEstimate> surveys)
    {
        ObjectDisposedException.ThrowIf(_solver is null, this);
        var limitYear = firstCatchYear + catches.Length;
        if (!AreSound(catches, surveys, limitYear))
        {
            CatchLimitAlgorithm.Refuse(new ClaCase(firstCatchYear, catches.ToArray(), surveys.ToArray(), limitYear).Faults(), null);
        }

        return _solver.Limit(new ClaData(firstCatchYear, catches, surveys), wantsProbability: false).Limit;
    }

    /// <summary>Hands the buffers on to the next assessor.</summary>
    public void Dispose()
    {
        _solver?.Return();
        _solver = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreSound(ReadOnlySpan<double> catches, ReadOnlySpan<SurveyEstimate> surveys, int limitYear)
    {
        foreach (var amount in catches)
        {
            if (amount is not (>= 0 and < double.PositiveInfinity))
            {
                return false;
            }
        }

        foreach (ref readonly var survey in surveys)
        {
            if (survey.Fault(limitYear, needsCv: true) is not null)
            {
                return false;
            }
        }

        return true;
    }
}
