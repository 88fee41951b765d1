using System.Reflection;
using System.Runtime.CompilerServices;

namespace IstPlatform.Modelling.Computations;

/// <summary>Names a kind of computation for good. Raise <see cref="Version"/> with any change that moves one of its numbers.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ComputationKindAttribute(string name, int version) : Attribute
{
    public string Name { get; } = name;

    public int Version { get; } = version;
}

/// <summary>
/// A typed input record together with the pure function of it. This is all that the platform sees of a model.
/// It is a <see cref="Conditioning"/>, a <see cref="Projection"/> or a <see cref="Step"/>. A member that is itself a computation,
/// or an array of them, stands for that one's output.
/// </summary>
public abstract record Computation
{
    private static readonly ConditionalWeakTable<Type, ComputationKindAttribute> Kinds = [];

    private volatile Identity? identity;

    private protected Computation()
    {
    }

    /// <summary>A copy made by <c>with</c> works out its own key.</summary>
    protected Computation(Computation original) => identity = null;

    public ComputationKindAttribute Kind => Kinds.GetValue(GetType(), static type => type.GetCustomAttribute<ComputationKindAttribute>()
        ?? throw new InvalidOperationException($"{type.Name} needs a [ComputationKind]."));

    /// <summary>The hash of <see cref="CanonicalForm"/>.</summary>
    public Digest Key => (identity ??= new Identity(Digest.Of(CanonicalForm()))).Key;

    /// <summary><c>{"input":…,"kind":…,"version":…}</c>, in the form that <see cref="Canonical"/> describes.</summary>
    internal byte[] CanonicalForm() =>
        [.. "{\"input\":"u8, .. Canonical.ToBytes(this, GetType()), .. ",\"kind\":"u8, .. Canonical.ToBytes(Kind.Name),
            .. ",\"version\":"u8, .. Canonical.ToBytes(Kind.Version), (byte)'}'];

    /// <summary>
    /// Keeps the cached key out of equality. Each derived record compares its own members as well, and arrays by reference,
    /// so two equal computations may differ under <c>==</c>: compare their <see cref="Key"/>s.
    /// </summary>
    public virtual bool Equals(Computation? other) => other is not null && Key == other.Key;

    public override int GetHashCode() => Key.GetHashCode();

    private sealed record Identity(Digest Key);
}
