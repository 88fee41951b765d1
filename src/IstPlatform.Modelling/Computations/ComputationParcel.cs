using System.IO.Compression;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace IstPlatform.Modelling.Computations;

/// <summary>Carries a computation, with all that it refers to, to another process.</summary>
internal static class ComputationParcel
{
    private static readonly ConditionalWeakTable<Computation, Item> Items = [];
    private static readonly ConditionalWeakTable<Assembly, Type[]> Kinds = [];

    // The serializer gives converters no context, and both directions are synchronous.
    [ThreadStatic]
    private static Action<Computation>? onReference;

    [ThreadStatic]
    private static Dictionary<Digest, Computation>? unpacked;

    /// <summary>
    /// One item for each computation, after those that it refers to. An item is the key and then the compressed canonical form. It is
    /// made only once, since a conditioning goes with each of its replicates and runs.
    /// </summary>
    public static byte[][] Pack(Computation computation)
    {
        var (parcel, packed) = (new List<byte[]>(), new HashSet<Digest>());
        Add(computation);
        return [.. parcel];

        void Add(Computation next)
        {
            if (packed.Add(next.Key))
            {
                var item = Items.GetValue(next, ItemOf);
                item.Upstream.ForEach(Add);
                parcel.Add(item.Bytes);
            }
        }
    }

    /// <param name="models">Assemblies that declare kinds of computation, beside this one.</param>
    /// <exception cref="NotSupportedException">This build does not have one of the kinds, or has it in another version.</exception>
    public static Computation Unpack(byte[][] parcel, params IEnumerable<Assembly> models) => Unpack(parcel, models, (_, read) => read());

    /// <summary>As the other, but <paramref name="recall"/> can give a computation by its key, and so spare the reading.</summary>
    public static Computation Unpack(byte[][] parcel, IEnumerable<Assembly> models, Func<Digest, Func<Computation>, Computation> recall) =>
        recall(KeyIn(parcel[^1]), () =>
        {
            unpacked = [];
            try
            {
                foreach (var item in parcel[..^1])
                {
                    unpacked[KeyIn(item)] = recall(KeyIn(item), () => Read(item, models));
                }

                return Read(parcel[^1], models);
            }
            finally
            {
                unpacked = null;
            }
        });

    /// <summary>The computations that this one's record refers to directly.</summary>
    public static List<Computation> Upstream(Computation computation) => FormOf(computation).Upstream;

    internal static JsonConverter ReferenceConverter(Type type) =>
        (JsonConverter)Activator.CreateInstance(typeof(Reference<>).MakeGenericType(type))!;

    internal static JsonConverter ReferenceListConverter(Type element) =>
        (JsonConverter)Activator.CreateInstance(typeof(ReferenceList<>).MakeGenericType(element))!;

    private static (byte[] Form, List<Computation> Upstream) FormOf(Computation computation)
    {
        _ = computation.Key; // Works out every key below first, so that only direct references are heard.
        var found = new List<Computation>();
        onReference = found.Add;
        try
        {
            return (computation.CanonicalForm(), found);
        }
        finally
        {
            onReference = null;
        }
    }

    private static Item ItemOf(Computation computation)
    {
        var (form, upstream) = FormOf(computation);
        var bytes = new MemoryStream();
        bytes.Write(computation.Key.ToBytes());
        using (var compressing = new BrotliStream(bytes, CompressionLevel.Fastest))
        {
            compressing.Write(form);
        }

        return new Item(bytes.ToArray(), upstream);
    }

    private static Digest KeyIn(byte[] item) => new(item.AsSpan(0, Digest.Size));

    private static Computation Read(byte[] item, IEnumerable<Assembly> models)
    {
        using var expanding = new BrotliStream(new MemoryStream(item, Digest.Size, item.Length - Digest.Size), CompressionMode.Decompress);
        using var form = JsonDocument.Parse(expanding);
        var (name, version) = (form.RootElement.GetProperty("kind").GetString(), form.RootElement.GetProperty("version").GetInt32());
        var type = models.Append(typeof(Computation).Assembly).SelectMany(assembly => Kinds.GetValue(assembly, KindsIn))
            .FirstOrDefault(each => each.GetCustomAttribute<ComputationKindAttribute>() is { } kind
                && (kind.Name, kind.Version) == (name, version))
            ?? throw new NotSupportedException($"This build has no version {version} of the computation '{name}'.");
        return (Computation)form.RootElement.GetProperty("input").Deserialize(type, Canonical.Options)!;

        static Type[] KindsIn(Assembly assembly) =>
            Array.FindAll(assembly.GetTypes(), type => type.IsDefined(typeof(ComputationKindAttribute)));
    }

    private static Computation Resolve(string? key) =>
        unpacked?.GetValueOrDefault(Digest.Parse(key ?? "")) ?? throw new JsonException($"The computation {key} is not in the parcel.");

    private static void WriteKey(Utf8JsonWriter writer, Computation computation)
    {
        writer.WriteStringValue(computation.Key.ToString());
        onReference?.Invoke(computation);
    }

    private sealed record Item(byte[] Bytes, List<Computation> Upstream);

    private sealed class Reference<T> : JsonConverter<T>
        where T : Computation
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            (T)Resolve(reader.GetString());

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => WriteKey(writer, value);
    }

    private sealed class ReferenceList<T> : JsonConverter<T[]>
        where T : Computation
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            [.. JsonSerializer.Deserialize<string[]>(ref reader, options)!.Select(key => (T)Resolve(key))];

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            Array.ForEach(value, computation => WriteKey(writer, computation));
            writer.WriteEndArray();
        }
    }
}
