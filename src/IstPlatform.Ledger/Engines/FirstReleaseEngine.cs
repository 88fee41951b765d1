using System.Collections;
using System.Reflection;
using System.Runtime.Loader;
using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Engines;

/// <summary>
/// Speaks for release 0.1.0, which has no entry point, by calling its assemblies through their public names. Every value that is
/// <c>dynamic</c> here is of one of that release's types, which can no longer change.
/// </summary>
internal sealed class FirstReleaseEngine : IEngine
{
    private readonly Assembly models;
    private readonly IRecord record;
    private readonly dynamic study;
    private readonly dynamic work;
    private readonly dynamic decisions;
    private readonly HashSet<Digest> runsWithDecisions = [];

    public FirstReleaseEngine(AssemblyLoadContext context, Opening opening, IRecord record)
    {
        var studies = context.LoadFromAssemblyName(new("IstPlatform.Studies"));
        (models, this.record) = (context.LoadFromAssemblyName(new("IstPlatform.Models")), record);
        var reading = New(studies, "StudyReader").Read(
            New(studies, "Files.StudyFiles", opening.Files.ToDictionary(file => file.Path, file => file.Content)),
            New(studies, "StudyOverrides", opening.Seed, opening.Replicates));
        study = reading.Study!;
        work = New(models, "Graph.Recomputation", opening.Workers);
        work.Outputs.Decisions = decisions = New(models, "Procedures.Outside.RecordedDecisions");
        Opened = Items((object)reading.Faults) is [var fault, ..]
            ? new(null, $"{(object)fault}")
            : new(OutlineOfStudy(Outline.ReleaseOf(studies)), null);
    }

    public Opened Opened { get; }

    public async Task<EngineReply> AskAsync(EngineRequest request, CancellationToken cancellation)
    {
        if ((request.Replicate is null ? StepAt(request.Place) : SummaryAt(request.Place)) is not { } step)
        {
            return new EngineReply(null);
        }

        var only = Array.CreateInstance(step.GetType(), 1);
        only.SetValue(step, 0);
        var reply = new EngineReply(KeyOf(step))
        {
            UsesRecordedDecisions = Items(Call("Procedures.Outside.OutsideProcedure", "CodeIn", only)).Count > 0,
        };
        if (request.Replicate is { } replicate)
        {
            return reply with { Account = await AccountAsync((object)((dynamic)step).Run, replicate) };
        }

        var upstream = new List<HashedOutputs>();
        await ComputeAsync(step, [], [], upstream);
        return reply with { Output = BytesOf(OutputOf(step, 0)), Upstream = reply.Key == request.Place.Key ? [.. upstream] : null };
    }

    private static Type TypeIn(Assembly assembly, string name) =>
        assembly.GetType($"{assembly.GetName().Name}.{name}", throwOnError: true)!;

    private static dynamic New(Assembly assembly, string name, params object?[] arguments) =>
        Activator.CreateInstance(TypeIn(assembly, name), arguments)!;

    private static List<dynamic> Items(object? items) => [.. ((IEnumerable?)items ?? Array.Empty<object>()).Cast<object>()];

    private static Digest KeyOf(object computation) => Digest.Parse($"{(object)((dynamic)computation).Key}");

    /// <summary>Its <c>Canonical</c> and <c>ProjectionBatch</c> have the stored forms, so a value crosses as bytes.</summary>
    private byte[] BytesOf(object value) => (byte[])Call("Graph.Canonical", "ToBytes", value, value.GetType());

    private T[] Ours<T>(object items) => [.. Items(items).Select(item => Canonical.FromBytes<T>(BytesOf((object)item)))];

    private object Call(string type, string method, params object[] arguments) =>
        TypeIn(models, type).GetMethod(method, Array.ConvertAll(arguments, each => each.GetType()))!.Invoke(null, arguments)!;

    private bool Is(object computation, string type) => TypeIn(models, type).IsInstanceOfType(computation);

    private Outline OutlineOfStudy(string release) => new(
        release, (string)study.Title, (string)study.Model, (long)study.Seed, (int)study.Replicates, Ours<StudyNote>((object)study.Notes),
        Ours<Variant>((object)study.Variants),
        [
            .. Items((object)study.Trials).Select(trial => new OutlineTrial(
                (string)trial.Name, (string?)trial.Description, Enum.Parse<TrialWeight>($"{(object)trial.Weight}"), (bool)trial.OnRequest,
                [.. Items((object)trial.Runs).Select(run => (string)run.Variant)],
                [.. Items((object)trial.Runs).Select(run => run.Verdict is not null)],
                [.. ThresholdsOf((object)trial).DistinctBy(run => (run.Name, KeyOf(run.Summary))).Select(run => run.Name)])),
        ],
        Ours<Quantity>((object)study.Quantities), []);

    private static IEnumerable<(string Name, object Summary)> ThresholdsOf(object? trial) => Items((object?)((dynamic?)trial)?.Runs)
        .SelectMany(run => Items((object)run.Thresholds)).Select(run => ((string)run.Name, (object)run.Summary));

    private dynamic? TrialAt(Place place) => Items((object)study.Trials).Find(trial => trial.Name == place.Trial);

    private dynamic? RunAt(Place place, string variant) => Items((object?)TrialAt(place)?.Runs).Find(run => run.Variant == variant);

    private object? StepAt(Place place) => place.Kind switch
    {
        ResultKind.Selection => TrialAt(place)?.Replicates,
        ResultKind.Verdict => RunAt(place, place.Variant)?.Verdict,
        ResultKind.Tuning => TuningAt(place),
        ResultKind.Limits => study.RealLimits.Invoke(place.Variant, place.Year!.Value).Item1,
        _ => SummaryAt(place),
    };

    private object? SummaryAt(Place place) => place.Kind switch
    {
        ResultKind.Threshold => ThresholdsOf((object?)TrialAt(place)).Where(run => run.Name == place.Variant).Select(run => run.Summary)
            .OrderBy(summary => KeyOf(summary) != place.Key).FirstOrDefault(),
        ResultKind.TuningStep => TuningAt(place)?.At(place.Control!.Value),
        _ => RunAt(place, place.Variant)?.Summary,
    };

    private dynamic? TuningAt(Place place) => place.Tuning is { } aim && (object?)RunAt(place, aim.Variant)?.Summary is { } start
        ? New(models, "Results.Tuning", start, aim.Control, aim.Low, aim.High, aim.Statistic, aim.Scope,
            Enum.Parse(TypeIn(models, "Results.DistributionPoint"), $"{aim.Point}"), aim.Target, aim.Tolerance)
        : null;

    private object OutputOf(object computation, int replicate) =>
        replicate == 0 ? work.Outputs.FindOutput((dynamic)computation) : work.Outputs.Find((dynamic)computation, replicate);

    /// <summary>Computes a step, or some replicates, after all that they need, and lists each output's hash.</summary>
    private async Task ComputeAsync(object computation, int[] replicates, HashSet<(Digest, int)> seen, List<HashedOutputs> found)
    {
        var (its, key, isStep) = ((dynamic)computation, KeyOf(computation), Is(computation, "Graph.Step"));
        int[] unseen = [.. (isStep ? [0] : replicates).Where(replicate => seen.Add((key, replicate)))];
        if (unseen.Length == 0)
        {
            return;
        }

        // A step names more needs as the first ones become ready.
        for (var before = -1; before != found.Count;)
        {
            before = found.Count;
            await ComputeAllAsync(Items((object)(isStep ? its.Needs(work.Outputs) : its.Needs(unseen))), seen, found);
        }

        var form = isStep ? OutputForm.Step : Is(computation, "Graph.Projection") ? OutputForm.Projections : OutputForm.Fits;
        await (form == OutputForm.Projections ? ReadDecisionsAsync(computation) : Task.CompletedTask);
        await (Task)work.ComputeAsync(isStep ? New(models, "Graph.Need", computation) : New(models, "Graph.Need", computation, unseen));
        found.Add(new HashedOutputs(
            new OutputName(
                form, (string)its.Kind.Name, key, isStep ? [] : unseen, Is(computation, "Results.Summary") ? KeyOf((object)its.Run) : null),
            [.. unseen.Select(replicate => HashOf(form, OutputOf(computation, replicate)))]));
    }

    private async Task ComputeAllAsync(List<dynamic> needs, HashSet<(Digest, int)> seen, List<HashedOutputs> found)
    {
        foreach (var need in needs)
        {
            await ComputeAsync((object)need.Computation, [.. (IEnumerable<int>)need.Replicates], seen, found);
        }
    }

    private Digest HashOf(OutputForm form, object output)
    {
        if (form != OutputForm.Projections)
        {
            return form == OutputForm.Fits ? HashedOutputs.HashOf(StoredFit.FromBytes(BytesOf(output))) : Digest.Of(BytesOf(output));
        }

        var pair = typeof(ValueTuple<,>).MakeGenericType(typeof(int), output.GetType());
        var batch = Array.CreateInstance(pair, 1);
        batch.SetValue(Activator.CreateInstance(pair, 1, output), 0);
        return Digest.Of((byte[])Call("Results.ProjectionBatch", "ToBytes", batch));
    }

    private async Task ReadDecisionsAsync(object run)
    {
        var name = new OutputName(OutputForm.Decisions, (string)((dynamic)run).Kind.Name, KeyOf(run), []);
        foreach (var (replicates, bytes) in runsWithDecisions.Add(name.Key) ? await record.ReadAsync(name) : [])
        {
            // Neither a dynamic call nor Invoke can pass a span, so the method is called through a delegate.
            var key = (object)((dynamic)run).Key;
            typeof(FirstReleaseEngine).GetMethod(nameof(AddDecisions), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(key.GetType()).Invoke(null, [(object)decisions, key, replicates, bytes]);
        }
    }

    private static void AddDecisions<TKey>(object decisions, TKey run, int[] replicates, byte[] bytes) => decisions.GetType()
        .GetMethod("Add")!.CreateDelegate<Action<TKey, IReadOnlyCollection<int>, ReadOnlySpan<byte>>>(decisions)(run, replicates, bytes);

    /// <summary>The fits are computed again, not read.</summary>
    private async Task<Account> AccountAsync(object run, int replicate)
    {
        int[] only = [replicate];
        var needs = Items((object)((dynamic)run).Needs(only));
        await ComputeAllAsync(needs, [], []);
        await ReadDecisionsAsync(run);
        dynamic details = Activator.CreateInstance(typeof(List<>).MakeGenericType(TypeIn(models, "Results.Detail")))!;
        var projected = await ((dynamic)run).ProjectAsync(replicate, work.Outputs, details).AsTask();
        var fits = needs.Where(need => Is((object)need.Computation, "Graph.Conditioning"))
            .SelectMany(need => (IEnumerable<int>)need.Replicates, (need, number) => OutputOf((object)need.Computation, number));
        return new Account(
            HashOf(OutputForm.Projections, (object)projected),
            [.. fits.SelectMany(fit => Ours<NamedValue>((object)((dynamic)fit).Parameters))],
            Ours<Measure>((object)projected.Measures), Ours<Detail>((object)details), (string?)projected.Failure);
    }
}
