using System.Text.Json.Serialization;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Procedures.Rmp;

namespace IstPlatform.Models.Whales.Procedures;

/// <summary>A way to set catch limits. It sees only <see cref="Records"/>, never the true population.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "$procedure")]
[JsonDerivedType(typeof(FixedCatch), "fixed")]
[JsonDerivedType(typeof(OutsideLimits), "outside")]
[JsonDerivedType(typeof(PotentialBiologicalRemoval), "pbr")]
[JsonDerivedType(typeof(RevisedManagementProcedure), "rmp")]
[JsonDerivedType(typeof(Transition), "transition")]
public abstract record Procedure
{
    /// <summary>Whether any of its decisions come from a user's program.</summary>
    internal virtual bool AsksOutside => false;

    public virtual IReadOnlyList<NamedValue> Controls() => [];

    /// <summary>The same procedure with one of <see cref="Controls"/> changed, or null if it cannot take that value.</summary>
    public virtual Procedure? WithControl(string control, double value) => null;

    /// <summary>The areas in which its limits are taken.</summary>
    public abstract IEnumerable<string> CatchAreas();

    /// <summary>Where a tuning searches for one of its controls; null for the model's choice.</summary>
    internal virtual (double Low, double High)? RangeToTune(string control) => null;

    /// <summary>The areas whose limits are set together with that of one area, and so pay for what is deducted there.</summary>
    internal virtual string[] Around(string area) => [area];

    /// <summary>What its first decision, for the block that begins in a year, would read of some records.</summary>
    internal abstract DecisionInputs InputsIn(Records records, int year);

    /// <summary>Starts to manage one replicate.</summary>
    internal abstract Manager Begin(Records records, ICollection<Detail>? detail);
}

/// <summary>A procedure at work on one replicate.</summary>
internal abstract class Manager : IDisposable
{
    /// <summary>Sets the year's limit for every area. Called for each year in turn, once the records hold all earlier years.</summary>
    public abstract ValueTask SetLimitsAsync(int year, double[] limits);

    public virtual void Dispose()
    {
    }
}
