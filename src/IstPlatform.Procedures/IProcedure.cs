using System.Text.Json;

namespace IstPlatform.Procedures;

/// <summary>A management procedure. The class needs a public constructor with no parameters.</summary>
/// <remarks>
/// Each worker has an instance of its own, and puts to it the questions of many replicates in any order. So the answer must depend
/// on the question alone: keep what is to be remembered in <see cref="Answer.State"/>, and draw from <see cref="Question.Seed"/>.
/// </remarks>
public interface IProcedure
{
    Answer Decide(Question question);
}

/// <param name="Limits">The yearly limit for each of <see cref="Question.Areas"/>: finite and not negative.</param>
public sealed record Answer(params double[] Limits)
{
    /// <summary>Comes back as <see cref="Question.State"/> in this management unit's next question in the same replicate.</summary>
    public JsonElement? State { get; init; }
}
