using IstPlatform.Models.Procedures.Cla.Exact;

namespace IstPlatform.Models.Procedures.Cla;

/// <summary>Sets one area's limits through one projection, at trial precision.</summary>
public sealed class ClaAssessor(ClaSettings settings) : IDisposable
{
    private bool _disposed;

    /// <summary>The limit for the year after the last catch.</summary>
    public double Limit(int firstCatchYear, ReadOnlySpan<double> catches, ReadOnlySpan<SurveyEstimate> surveys)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return AdaptivePosterior.Limit(new ClaData(firstCatchYear, catches, surveys), settings, ClaPrecision.Trial).Limit;
    }

    public void Dispose() => _disposed = true;
}
