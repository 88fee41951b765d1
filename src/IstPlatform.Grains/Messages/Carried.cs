using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Messages;

/// <summary>An immutable record in a grain call: the object itself within a silo, its canonical form between silos.</summary>
[GenerateSerializer, Immutable, Alias("carried`1")]
internal sealed class Carried<T>(T value)
{
    [NonSerialized]
    private T held = value;

    public T Value => held;

    [Id(0)]
    public byte[] Wire
    {
        get => Canonical.ToBytes(Value);
        set => held = Canonical.FromBytes<T>(value);
    }
}
