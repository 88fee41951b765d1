using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace IstPlatform.Modelling.Computations;

/// <summary>
/// The one byte form of a record: JSON with no white space, snake_case members in ordinal order, null members left out
/// (so a setting that is switched off, or added later, changes no key), and each number in its shortest exact form.
/// Only members that can be set are written, so a computed property is never part of it.
/// </summary>
public static class Canonical
{
    internal static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, // For floats.
        AllowOutOfOrderMetadataProperties = true,
        Encoder = JavaScriptEncoder.Default,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower), new NumberConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepSettableMembersInOrder } },
    };

    internal static byte[] ToBytes<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    internal static byte[] ToBytes(object value, Type type) => JsonSerializer.SerializeToUtf8Bytes(value, type, Options);

    internal static T FromBytes<T>(ReadOnlySpan<byte> bytes) => (T)FromBytes(bytes, typeof(T));

    internal static object FromBytes(ReadOnlySpan<byte> bytes, Type type) =>
        JsonSerializer.Deserialize(bytes, type, Options) ?? throw new JsonException($"Expected a {type.Name}, found null.");

    public static Digest Hash<T>(T value) => Digest.Of(ToBytes(value));

    private static void KeepSettableMembersInOrder(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
        {
            return;
        }

        var members = type.Properties.Where(member => member.Set is not null)
            .OrderBy(member => member.Name, StringComparer.Ordinal).ToList();
        type.Properties.Clear();
        foreach (var member in members)
        {
            // A computation inside another stands for its output, and is written as its key.
            if (member.PropertyType.IsAssignableTo(typeof(Computation)))
            {
                member.CustomConverter = ComputationParcel.ReferenceConverter(member.PropertyType);
            }
            else if (member.PropertyType.GetElementType()?.IsAssignableTo(typeof(Computation)) == true)
            {
                member.CustomConverter = ComputationParcel.ReferenceListConverter(member.PropertyType.GetElementType()!);
            }

            type.Properties.Add(member);
        }
    }

    /// <summary>Writes -0 as 0, and the values that JSON lacks as the strings NaN, Infinity and -Infinity.</summary>
    private sealed class NumberConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType != JsonTokenType.String ? reader.GetDouble() : reader.GetString() switch
            {
                "NaN" => double.NaN,
                "Infinity" => double.PositiveInfinity,
                "-Infinity" => double.NegativeInfinity,
                var other => throw new JsonException($"'{other}' is not a number."),
            };

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value == 0 ? 0 : value);
            }
            else
            {
                writer.WriteStringValue(double.IsNaN(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
            }
        }
    }
}
