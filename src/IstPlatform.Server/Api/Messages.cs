using Google.Protobuf.WellKnownTypes;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Server.Api;

/// <summary>Turns the records of a review's history into the API's messages.</summary>
/// <remarks>Each enum of the API has the members of ours in the same order, after its own zero. A test holds them to that.</remarks>
internal static class Messages
{
    public static string Etag(Review review, int revision) => $"{review.Id}:{revision}";

    /// <summary>The revision of this review that an etag names, or null.</summary>
    public static Revision? RevisionOf(Review review, string etag) =>
        review.Revisions.Find(revision => Etag(review, revision.Number) == etag);

    public static V1.Review Of(Review review) => new()
    {
        Id = review.Id,
        Name = review.Name,
        Owner = review.Opened!.By.Actor,
        CreateTime = review.Opened.Time.ToTimestamp(),
        Title = review.Latest!.Recorded.Title,
        Revision = review.Latest.Number,
        Etag = Etag(review, review.Latest.Number),
        Seal = Of(review.Seals.LastOrDefault()),
        UpdateTime = review.Latest.Stamp.Time.ToTimestamp(),
    };

    public static V1.Revision Of(Review review, Revision revision)
    {
        var message = new V1.Revision
        {
            Number = revision.Number,
            Etag = Etag(review, revision.Number),
            Author = revision.Stamp.By.Actor,
            CreateTime = revision.Stamp.Time.ToTimestamp(),
            Reason = revision.Stamp.By.Reason,
            Changes = { revision.Changes.Select(Of) },
            ChangedFiles =
            {
                revision.Number == 1
                    ? revision.Recorded.Files.Select(file => file.Path)
                    : review.Revision(revision.Number - 1).PathsChangedIn(revision.Recorded.Files),
            },
            ReconditionedTrials = { revision.ReconditionedTrials },
            TraceId = revision.Stamp.By.Trace,
        };
        if (revision.Recorded.Seed is { } seed)
        {
            message.Seed = seed;
        }

        if (revision.Recorded.Replicates is { } replicates)
        {
            message.Replicates = replicates;
        }

        return message;
    }

    public static V1.Change Of(Change change)
    {
        var message = new V1.Change
        {
            Topic = (V1.Topic)(change.Topic + 1),
            Subject = change.Subject,
            File = change.File,
            Line = change.Line,
            Description = change.ToString(),
        };
        if (change.Before is not null)
        {
            message.Before = change.Before;
        }

        if (change.After is not null)
        {
            message.After = change.After;
        }

        return message;
    }

    public static V1.Seal? Of(Seal? seal) => seal is null ? null : new()
    {
        Number = seal.Sealed.Number,
        Code = seal.Code,
        Digest = seal.Digest.ToString(),
        Revision = seal.Sealed.Revision,
        CreateTime = seal.Stamp.Time.ToTimestamp(),
        RunsCovered = seal.Sealed.RunsCovered,
        RunsRequired = seal.Sealed.RunsRequired,
        Release = seal.Sealed.Release,
        KeyId = seal.KeyId,
    };

    public static V1.Act Of(Review review, RecordedAct recorded, bool hasLapsed)
    {
        V1.Act message = recorded.Act switch
        {
            ConditioningAccepted act => new()
            {
                AcceptConditioning = new() { Trial = act.Trial },
                Description = $"accepted the conditioning of {act.Trial}",
            },
            VerdictJudged act => new()
            {
                JudgeVerdict = new() { Trial = act.Trial, Variant = act.Variant, Grade = Of(act.Grade) },
                Description = $"judged {act.Variant} {act.Grade.ToString().ToLowerInvariant()} on {act.Trial}",
            },
            var act => Of(review, (RevisionAdopted)act),
        };
        (message.Reason, message.Author, message.CreateTime) = (recorded.Stamp.By.Reason, recorded.Stamp.By.Actor,
            recorded.Stamp.Time.ToTimestamp());
        (message.Revision, message.Lapsed) = (recorded.Act.Revision, hasLapsed);
        return message;
    }

    public static V1.TrialWork Of(TrialWork work) => new()
    {
        Trial = work.Trial,
        ReplicatesComputed = work.ReplicatesComputed,
        ReplicatesReused = work.ReplicatesReused,
        RunsComputed = work.RunsComputed,
        RunsReused = work.RunsReused,
    };

    public static V1.Grade Of(Grade? grade) => grade is null ? V1.Grade.Unspecified : (V1.Grade)(grade + 1);

    public static V1.Weight Of(TrialWeight weight) => (V1.Weight)(weight + 1);

    public static V1.Detail Of(Detail detail) =>
        new() { Year = detail.Year, Scope = detail.Scope, Item = detail.Item, Value = detail.Value, Note = detail.Note ?? "" };

    private static V1.Act Of(Review review, RevisionAdopted act)
    {
        var ids = (act.Limits ?? []).Select(key => ResultId.Of(review.Id, key).ToString()).ToList();
        return new()
        {
            AdoptRevision = new() { Variant = act.Variant ?? "", Limits = { ids } },
            Description = $"adopted revision {act.Revision} as the advice" + (act.Variant is null ? "" : $", with variant {act.Variant}")
                + (ids.Count == 0 ? "" : $" and the limits {string.Join(", ", ids)}"),
        };
    }
}
