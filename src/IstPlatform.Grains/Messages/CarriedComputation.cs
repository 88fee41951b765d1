using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Messages;

/// <summary>A computation in a grain call: the object itself within a silo, a parcel between silos.</summary>
[GenerateSerializer, Immutable, Alias("computation")]
internal sealed class CarriedComputation(Computation computation)
{
    [NonSerialized]
    private readonly Computation? local = computation;

    [NonSerialized]
    private byte[][]? parcel;

    [Id(0)]
    public byte[][] Wire
    {
        get => parcel ??= ComputationParcel.Pack(local!);
        set => parcel = value;
    }

    public T Open<T>(KnownModels models)
        where T : Computation => (T)(local ?? models.Unpack(Wire));
}
