using IstPlatform.Procedures;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>What a procedure may know when it sets the limit of a year: simulated data in a trial, and the real data otherwise.</summary>
internal interface IKnownData
{
    string[] FutureFisheries { get; }

    /// <summary>The years of an index that the limit may use, from the stock's first. It is NaN where there is no value.</summary>
    ReadOnlySpan<double> Index(string name, int year);

    CatchHistory[] Catches(int year);

    IndexSeries[] Indices(int year);

    CompositionTable[] Compositions(int year);
}
