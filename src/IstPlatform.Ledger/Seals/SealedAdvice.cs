using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Seals;

/// <summary>The committee's verdict on one run, in place of the computed one.</summary>
public sealed record Judgement(string Trial, string Variant, Grade Grade);

/// <summary>Advice as it was worded when it was first sealed. Later seals keep it for as long as its basis stays the same.</summary>
/// <param name="Computation">The step that gave it.</param>
/// <param name="Basis">The hash of the results and weights that it rests on.</param>
public sealed record SealedAdvice(ComputationVersion Computation, Digest Basis, Judgement[] Judgements, StudyAdvice Advice);
