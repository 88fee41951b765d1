using IstPlatform.Ledger;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;
using IstPlatform.Reports.Streaming;
using IstPlatform.Server.Access;
using IstPlatform.Server.Results;
using IstPlatform.Server.Runs;

namespace IstPlatform.Server.Tables;

/// <summary>Takes a table once its request has been found valid, and writes it.</summary>
internal delegate Task TableSink(V1.Edition edition, StreamedTable table);

/// <summary>Opens the long tables, for gRPC and plain HTTP alike. It checks the caller's access itself.</summary>
internal sealed class TableExports(
    ReviewAccess access, Quotas quotas, Editions editions, StudyCache studies, LedgerReader reader, ServerOptions options)
{
    public async Task ReplicatesAsync(Caller caller, V1.ExportReplicatesRequest request, TableSink sink, CancellationToken cancellation)
    {
        var stored = await OpenAsync(caller, request.Review, request.AsOf, cancellation);
        RequireDefined(request.Format, "format");
        RequireDefined(request.What, "what");
        var what = request.What == V1.ReplicateValues.Unspecified ? V1.ReplicateValues.Statistics : request.What;
        RequireApplicable(request, what);
        using var turn = quotas.EnterAudit(caller);
        await sink(stored.Edition.ToMessage(), await (what switch
        {
            V1.ReplicateValues.Trajectories => new TrajectoryRows(stored, request, await stored.StudyAsync(), options.Workers).OpenAsync(),
            V1.ReplicateValues.Parameters => new ParameterRows(stored, request, await stored.StudyAsync()).OpenAsync(),
            _ => StatisticRows.OpenAsync(stored, request),
        }));
    }

    public async Task FitsAsync(Caller caller, V1.ExportFitsRequest request, TableSink sink, CancellationToken cancellation)
    {
        var stored = await OpenAsync(caller, request.Review, request.AsOf, cancellation);
        RequireDefined(request.Format, "format");
        if (request is { Goodness: true, Residuals: true })
        {
            throw LedgerException.Invalid("goodness", "ask for the goodness of fit or for the residuals, not both");
        }

        using var turn = quotas.EnterAudit(caller);
        var study = await stored.StudyAsync();
        await sink(stored.Edition.ToMessage(), request.Goodness ? GoodnessRows.Open(stored, study, request) : new FitRows(stored, study)
            .Open(request));
    }

    /// <summary>For a caller whose access has been checked.</summary>
    public async Task<V1.FitComparison> CompareFitsAsync(
        Edition edition, IReadOnlyCollection<string> trials, bool withData, CancellationToken cancellation)
    {
        var stored = new StoredReplicates(edition, editions, studies, reader, cancellation);
        var comparison = await new FitRows(stored, await stored.StudyAsync()).CompareAsync(trials, withData);
        foreach (var set in edition.Manifest.Trials.Where(each => each.Members is not null
            && (trials.Count == 0 || trials.Contains(each.Name))))
        {
            if (await FittedWeights.ReadAsync(editions, edition, set, cancellation)
                is [{ HasPriorWeight: true, TimesLikelihood: false }, ..] members)
            {
                comparison.Sets.Add(new V1.WeighedSet { Name = set.Name, Members = { members } });
            }
        }

        return comparison;
    }

    private static void RequireDefined<T>(T value, string field)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw LedgerException.Invalid(field, $"{value} is no value of '{field}'");
        }
    }

    private static void RequireApplicable(V1.ExportReplicatesRequest request, V1.ReplicateValues what)
    {
        var (ofRuns, ofYears) = (what != V1.ReplicateValues.Parameters, what == V1.ReplicateValues.Trajectories);
        (string Field, bool IsGiven, bool Applies)[] filters =
        [
            ("statistics", request.Statistics.Count > 0, what == V1.ReplicateValues.Statistics),
            ("parameters", request.Parameters.Count > 0, !ofRuns), ("series", request.Series.Count > 0, ofYears),
            ("years", request.Years.Count > 0, ofYears), ("include_past", request.IncludePast, ofYears),
            ("variants", request.Variants.Count > 0, ofRuns), ("scopes", request.Scopes.Count > 0, ofRuns),
            ("include_thresholds", request.IncludeThresholds, ofRuns), ("include_tuning", request.IncludeTuning, ofRuns),
        ];
        if (Array.Find(filters, filter => filter.IsGiven && !filter.Applies).Field is { } field)
        {
            throw LedgerException.Invalid(field, $"'{field}' does not apply to a table of {what.ToString().ToLowerInvariant()}");
        }
    }

    private async Task<StoredReplicates> OpenAsync(Caller caller, string name, V1.AsOf? asOf, CancellationToken cancellation) => new(
        await editions.OpenAsync(await access.GetAsync(caller, name, Role.Reader, cancellation), asOf, cancellation),
        editions, studies, reader, cancellation);
}
