using System.Diagnostics;
using IstPlatform.Ledger;
using OpenTelemetry.Trace;

namespace IstPlatform.Server.Hosting;

/// <summary>
/// Keeps a study's trace to a few hundred spans where it would have tens of thousands: the operation, its trials, and the first few
/// calls of each kind with all that they lead to. The metrics count the rest.
/// </summary>
internal sealed class ReadableTraces : Sampler
{
    private const int MostTrials = 100;
    private const int MostOfAKindUnderOneSpan = 3;
    private const int MostOfAKind = 12;

    private static readonly SamplingResult Keep = new(SamplingDecision.RecordAndSample);
    private static readonly SamplingResult Drop = new(SamplingDecision.Drop);

    private readonly RecentItems<ActivityTraceId, Dictionary<(ActivitySpanId, string), int>> traces = new(1000);

    public override SamplingResult ShouldSample(in SamplingParameters samplingParameters)
    {
        var (parent, name) = (samplingParameters.ParentContext, samplingParameters.Name);
        if (parent.TraceId == default)
        {
            // Only a request starts a trace. The silos' own housekeeping would fill a collector with traces of one span.
            return name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal) ? Keep : Drop;
        }

        if (!parent.TraceFlags.HasFlag(ActivityTraceFlags.Recorded))
        {
            return Drop;
        }

        // The receiving side of a call that is kept, and an operation, are kept too.
        return samplingParameters.Kind == ActivityKind.Server || name == "operation" || HasRoom(parent, name) ? Keep : Drop;
    }

    private bool HasRoom(ActivityContext parent, string name)
    {
        lock (traces)
        {
            var counts = traces.Find(parent.TraceId) ?? traces.Keep(parent.TraceId, []);
            var (here, anywhere) = (counts.GetValueOrDefault((parent.SpanId, name)), counts.GetValueOrDefault((default, name)));

            // A commit and its statements are few once the calls above them are.
            var isCall = name.Contains('/', StringComparison.Ordinal);
            var hasRoom = name == "trial" ? anywhere < MostTrials : here < MostOfAKindUnderOneSpan && (!isCall || anywhere < MostOfAKind);
            if (hasRoom)
            {
                (counts[(parent.SpanId, name)], counts[(default, name)]) = (here + 1, anywhere + 1);
            }

            return hasRoom;
        }
    }
}
