using IstPlatform.Engine;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Api;
using IstPlatform.Studies;

namespace IstPlatform.Server.Results;

/// <summary>Turns the outputs of computations into the API's messages.</summary>
internal static class ResultMessages
{
    /// <param name="selected">Null where the trial has not been conditioned.</param>
    public static V1.Trial Of(ManifestTrial trial, Selected? selected, Manifest manifest) => new()
    {
        Name = trial.Name,
        Description = trial.Description ?? "",
        Weight = Messages.Of(trial.Weight),
        Fits = selected?.Fits ?? 0,
        Kept = selected?.Kept.Length ?? 0,
        FailedFits = { selected?.Failed.Select(Of) ?? [] },
        MissingVariants =
        {
            trial.Runs.Where(run => !trial.OnRequest && !run.IsComplete && manifest.IsRequired(run.Name)).Select(run => run.Name),
        },
        OnRequest = trial.OnRequest,
    };

    public static V1.Variant Of(Variant variant) =>
        new() { Name = variant.Name, Description = variant.Description ?? "", OnRequest = variant.OnRequest };

    public static V1.Quantity Of(Quantity quantity) => new()
    {
        Name = quantity.Name,
        Label = quantity.Label,
        Unit = quantity.Unit,
        ScopeKind = quantity.ScopeKind,
        Role = (V1.QuantityRole)(quantity.Role + 1),
        Decimals = quantity.Decimals,
        Headline = quantity.Headline,
        Tally = quantity.Tally,
    };

    public static V1.RunResults Of(ResultId id, string trial, string variant, V1.RunPurpose purpose, RunSummary summary) => new()
    {
        Trial = trial,
        Variant = variant,
        Purpose = purpose,
        Replicates = summary.Replicates,
        Results = { summary.Statistics.Select((statistic, index) => Of(id.At(index), statistic)) },
        Failures = { summary.Failed.Select(Of) },
        Notices =
        {
            summary.Notices.Select(notice =>
                new V1.Notice { What = notice.What, Scope = notice.Scope, Replicates = { notice.Replicates } }),
        },
    };

    public static V1.Result Of(ResultId id, Statistic statistic) => new()
    {
        Id = id.ToString(),
        Statistic = statistic.Name,
        Scope = statistic.Scope,
        P05 = Of(statistic.P05),
        Median = Of(statistic.Median),
        P95 = Of(statistic.P95),
        Mean = statistic.Mean,
        ReplicatesUsed = statistic.Replicates,
    };

    public static V1.Verdict Of(ResultId id, ManifestTrial trial, string variant, Verdict verdict) => new()
    {
        Id = id.ToString(),
        Trial = trial.Name,
        Variant = variant,
        Weight = Messages.Of(trial.Weight),
        Grade = Messages.Of(verdict.Grade),
        Tested = verdict.Tested,
        Margin = verdict.Margin,
        BorderlineMargin = verdict.BorderlineMargin,
        ChangeProbability = verdict.ChangeProbability,
        Tests = { verdict.Tests.Select(Of) },
        UnsoundConditioning = verdict.UnsoundConditioning ?? "",
    };

    public static V1.CatchLimits Of(ResultId id, ManifestLimits asked, CatchLimits limits) => new()
    {
        Id = id.ToString(),
        Variant = asked.Variant,
        Year = asked.Year,
        FirstYear = limits.Limits.Select(each => each.Year).DefaultIfEmpty(asked.Year).Min(),
        Limits = { limits.Limits.Select((each, index) => Of(id.At(index), each)) },
        Steps = { limits.Steps.Select(Messages.Of) },
        Used = { asked.Basis?.Sources.Select(Of) ?? [] },
        LeftOut = { asked.Basis?.LeftOut.Select(Of) ?? [] },
        Remarks = { asked.Basis?.Remarks ?? [] },
    };

    /// <param name="resultOf">The id of the statistic that a step measured, if its run has one.</param>
    public static V1.Tuning Of(ResultId id, TuningGoal goal, Tuned tuned, Func<TuningStep, ResultId?> resultOf) => new()
    {
        Id = id.ToString(),
        Goal = new V1.TuningGoal
        {
            Trial = goal.Trial,
            Variant = goal.Variant,
            Control = goal.Control,
            Statistic = goal.Statistic,
            Scope = goal.Scope,
            Point = (V1.Point)(goal.Point + 1),
            Target = goal.Target,
            Low = goal.Low,
            High = goal.High,
            Tolerance = goal.Tolerance,
        },
        ControlValue = tuned.Control,
        StatisticValue = tuned.Statistic,
        Steps =
        {
            tuned.Steps.Select(step =>
                new V1.TuningStep { ControlValue = step.Control, StatisticValue = step.Statistic, ResultId = $"{resultOf(step)}" }),
        },
        Failure = tuned.Failure ?? "",
    };

    private static V1.AreaLimit Of(ResultId id, AreaLimit limit) => new()
    {
        Id = id.ToString(),
        Area = limit.Area,
        Year = limit.Year,
        Limit = limit.Limit,
        Kind = limit.Kind is { } kind ? (V1.LimitKind)(kind + 1) : V1.LimitKind.Catch,
    };

    private static V1.UsedRows Of(DataSource source) =>
        new() { Use = source.Use, File = source.File, Filter = source.Filter, Lines = { source.Lines } };

    private static V1.LeftOutSurvey Of(LeftOutSurvey survey) =>
        new() { Scope = survey.Scope, Year = survey.Year, Value = survey.Value, File = survey.File, Line = survey.Line, Why = survey.Why };

    private static V1.ThresholdTest Of(ThresholdTest test) => new()
    {
        Stock = test.Stock,
        Statistic = test.Statistic,
        Value = test.Value,
        Borderline = test.Borderline,
        Acceptable = test.Acceptable,
        Grade = Messages.Of(test.Grade),
    };

    private static V1.Percentile Of(Percentile percentile) =>
        new() { Value = percentile.Value, Low = percentile.Low, High = percentile.High };

    private static V1.FailedReplicate Of(FailedReplicate failed) => new() { Replicate = failed.Replicate, Cause = failed.Cause };
}
