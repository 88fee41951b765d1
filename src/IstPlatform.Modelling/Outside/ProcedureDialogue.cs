using System.Text.Json;
using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics;
using IstPlatform.Procedures;

namespace IstPlatform.Modelling.Outside;

/// <summary>Where the answers of outside procedures come from: the procedures themselves, or the record of what they said.</summary>
public interface IDecisionSource
{
    /// <exception cref="DecisionException">There is no valid answer.</exception>
    ValueTask<Answer> DecideAsync(PendingQuestion enquiry);
}

/// <summary>An outside procedure gave no valid answer. That is a failed attempt, never a result.</summary>
public sealed class DecisionException(string message) : Exception(message);

/// <summary>A question on its way to an outside procedure.</summary>
public sealed class PendingQuestion
{
    internal PendingQuestion(Projection run, int replicate, Digest code, Question question)
    {
        (Run, Replicate, Code, Hunt, Year, Areas) = (run, replicate, code, question.Hunt, question.Year, question.Areas);
        var stateless = JsonLines.Write(question with { State = null });
        Hash = Digest.Of([.. code.ToBytes(), .. stateless]);

        // Recorded hashes cover the members of release 0.1.0, so the second name of `hunt` is added after the hash is taken.
        var members = question.State is null ? stateless : JsonLines.Write(question);
        Line = [.. "{\"management_unit\":\""u8, .. JsonEncodedText.Encode(Hunt).EncodedUtf8Bytes, .. "\","u8, .. members.AsSpan(1)];
    }

    public Projection Run { get; }

    public int Replicate { get; }

    /// <summary>The <see cref="OutsideCode.Identity"/> of who is to answer.</summary>
    public Digest Code { get; }

    public string Hunt { get; }

    public int Year { get; }

    public string[] Areas { get; }

    /// <summary>The question as JSON.</summary>
    public byte[] Line { get; }

    /// <summary>Of the code's identity and the question, less the procedure's own state, which is never recorded.</summary>
    public Digest Hash { get; }

    public DecisionException Failure(string cause) => new($"replicate {Replicate}, year {Year}, management unit {Hunt}: {cause}");
}

/// <summary>
/// The questions that one simulated future puts to outside procedures. It keeps each one's state from question to question.
/// </summary>
/// <param name="upstream">As given to <see cref="Projection.ProjectAsync"/>.</param>
/// <param name="seed">The study's.</param>
/// <param name="future">Tells apart several futures of one replicate.</param>
public sealed class ProcedureDialogue(IOutputs upstream, Projection run, int replicate, long seed, int future = 0)
{
    private Dictionary<(OutsideProcedure Procedure, string Hunt), Party>? parties;

    /// <summary>
    /// Adds the seed, settings and state to a question, and gives a limit for each of its areas: finite and not negative.
    /// The wait holds no worker. Await each answer before the next question, and let a <see cref="DecisionException"/> pass.
    /// </summary>
    public async ValueTask<double[]> AskAsync(OutsideProcedure procedure, Question question)
    {
        parties ??= [];
        if (!parties.TryGetValue((procedure, question.Hunt), out var party))
        {
            parties[(procedure, question.Hunt)] = party = new Party(procedure.Code.Identity(), JsonElement.Parse(procedure.Settings));
        }

        var uniform = new RandomStream(seed, "procedure", replicate, question.Hunt).Uniform(question.Year, future);
        var whole = question with { Seed = 1 + (int)(uniform * (int.MaxValue - 1)), Settings = party.Settings, State = party.State };
        var enquiry = new PendingQuestion(run, replicate, party.Code, whole);
        var source = upstream.Decisions ?? throw enquiry.Failure("nothing here can answer for an outside procedure");
        var answer = await source.DecideAsync(enquiry);
        party.State = answer.State;
        return answer.Limits;
    }

    private sealed record Party(Digest Code, JsonElement Settings)
    {
        public JsonElement? State { get; set; }
    }
}
