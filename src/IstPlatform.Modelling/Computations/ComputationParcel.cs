using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace IstPlatform.Modelling.Computations;

/// <summary>Carries a computation, with all that it refers to, to another process.</summary>
internal static class ComputationParcel
{
    // The serializer gives converters no context, and both directions are synchronous.
    [ThreadStatic]
    private static Action<Computation>? onReference;

    [ThreadStatic]
    private static Dictionary<Digest, Computation>? unpacked;

    /// <summary>The canonical forms, one a line, each after those that it refers to.</summary>
    public static byte[] Pack(Computation computation)
    {
        var parcel = new MemoryStream();
        var packed = new HashSet<Digest>();
        Add(computation);
        return parcel.ToArray();

        void Add(Computation next)
        {
            if (packed.Add(next.Key))
            {
                Upstream(next).ForEach(Add);
                parcel.Write(next.CanonicalForm());
                parcel.WriteByte((byte)'\n');
            }
        }
    }

    /// <param name="models">Assemblies that declare kinds of computation, beside this one.</param>
    /// <exception cref="NotSupportedException">This build does not have one of the kinds, or has it in another version.</exception>
    public static Computation Unpack(ReadOnlyMemory<byte> parcel, params IEnumerable<Assembly> models)
    {
        var kinds = models.Append(typeof(Computation).Assembly).Distinct().SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsDefined(typeof(ComputationKindAttribute)))
            .ToLookup(type => type.GetCustomAttribute<ComputationKindAttribute>() is { } kind ? (kind.Name, kind.Version) : default);
        Computation? last = null;
        unpacked = [];
        try
        {
            foreach (var line in parcel.Span.TrimEnd((byte)'\n').Split((byte)'\n'))
            {
                using var form = JsonDocument.Parse(parcel[line]);
                var (name, version) =
                    (form.RootElement.GetProperty("kind").GetString() ?? "", form.RootElement.GetProperty("version").GetInt32());
                var type = kinds[(name, version)].FirstOrDefault()
                    ?? throw new NotSupportedException($"This build has no version {version} of the computation '{name}'.");
                last = (Computation)form.RootElement.GetProperty("input").Deserialize(type, Canonical.Options)!;
                unpacked[Digest.Of(parcel.Span[line])] = last;
            }
        }
        finally
        {
            unpacked = null;
        }

        return last!;
    }

    /// <summary>The computations that this one's record refers to directly.</summary>
    public static List<Computation> Upstream(Computation computation)
    {
        _ = computation.Key; // Works out every key below first, so that only direct references are heard.
        var found = new List<Computation>();
        onReference = found.Add;
        try
        {
            computation.CanonicalForm();
        }
        finally
        {
            onReference = null;
        }

        return found;
    }

    internal static JsonConverter ReferenceConverter(Type type) =>
        (JsonConverter)Activator.CreateInstance(typeof(Reference<>).MakeGenericType(type))!;

    internal static JsonConverter ReferenceListConverter(Type element) =>
        (JsonConverter)Activator.CreateInstance(typeof(ReferenceList<>).MakeGenericType(element))!;

    private static Computation Resolve(string? key) =>
        unpacked?.GetValueOrDefault(Digest.Parse(key ?? "")) ?? throw new JsonException($"The computation {key} is not in the parcel.");

    private static void WriteKey(Utf8JsonWriter writer, Computation computation)
    {
        writer.WriteStringValue(computation.Key.ToString());
        onReference?.Invoke(computation);
    }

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
