using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Planning;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Tables;

/// <summary>A run that a request asks for, and those of its replicates that it asks for.</summary>
internal sealed record ListedRun(ResultPlace Place, RunSummary Summary, int[] Replicates)
{
    /// <summary>By trial, with its variants' runs first.</summary>
    public static async Task<List<ListedRun>> AllAsync(StoredReplicates stored, V1.ExportReplicatesRequest request)
    {
        var (manifest, runs) = (stored.Edition.Manifest, new List<ListedRun>());
        Workload.RequireKnown("variant", request.Variants, manifest.Variants.Select(variant => variant.Name));
        var (variants, replicates) = (new Filter<string>(request.Variants), Filter.Replicates(request.Replicates));
        var places = (stored.Edition.Seal is { } seal ? ResultPlace.AllIn(seal, manifest) : []).Where(place => place.Kind switch
        {
            ResultKind.Run => variants.Keeps(place.Variant),
            ResultKind.Threshold => request.IncludeThresholds,
            ResultKind.TuningStep => request.IncludeTuning && variants.Keeps(place.Tuning!.Goal.Variant),
            _ => false,
        }).DistinctBy(place => (place.Trial, place.Variant, place.Output.Key)).ToLookup(place => place.Trial);
        foreach (var trial in Filter.Trials(manifest, request.Trials))
        {
            int[] kept = [.. (await stored.ReadAsync<Selected>(trial.Selection)).Kept.Where(replicates.Keeps)];
            foreach (var place in places[trial.Name])
            {
                runs.Add(new ListedRun(place, await stored.ReadAsync<RunSummary>(place.Output), kept));
            }
        }

        return runs;
    }
}
