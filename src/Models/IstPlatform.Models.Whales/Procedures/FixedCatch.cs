using IstPlatform.Modelling.Results;

namespace IstPlatform.Models.Whales.Procedures;

/// <summary>The same limit every year, by area. With no areas listed it takes no catch.</summary>
public sealed record FixedCatch(NamedValue[] Limits) : Procedure
{
    private const string Prefix = "catch.";

    public static FixedCatch None { get; } = new([]);

    public override IReadOnlyList<NamedValue> Controls() => [.. Limits.Select(limit => limit with { Name = Prefix + limit.Name })];

    public override Procedure? WithControl(string control, double value) =>
        value >= 0 && Limits.Any(limit => Prefix + limit.Name == control)
            ? new FixedCatch([.. Limits.Select(limit => Prefix + limit.Name == control ? limit with { Value = value } : limit)])
            : null;

    public override IEnumerable<string> CatchAreas() => Limits.Select(limit => limit.Name);

    internal override DecisionInputs InputsIn(Records records, int year) => DecisionInputs.None;

    internal override Manager Begin(Records records, ICollection<Detail>? detail) =>
        new Fixed([.. records.Areas.Select(area => Limits.FirstOrDefault(limit => limit.Name == area.Name).Value)]);

    private sealed class Fixed(double[] byArea) : Manager
    {
        public override ValueTask SetLimitsAsync(int year, double[] limits)
        {
            byArea.CopyTo(limits, 0);
            return ValueTask.CompletedTask;
        }
    }
}
