using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace IstPlatform.Modelling.Computations;

/// <summary>A SHA-256 hash. Its text is 64 lower-case hexadecimal digits.</summary>
[JsonConverter(typeof(Converter))]
public readonly record struct Digest
{
    public const int Size = 32;

    // Not UInt128: no method that handles one can be compiled ahead.
    private readonly ulong first, second, third, fourth;

    public Digest(ReadOnlySpan<byte> hash)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(hash.Length, Size, nameof(hash));
        var words = MemoryMarshal.Cast<byte, ulong>(hash);
        (first, second, third, fourth) = (words[0], words[1], words[2], words[3]);
    }

    public static Digest Of(ReadOnlySpan<byte> content)
    {
        Span<byte> hash = stackalloc byte[Size];
        SHA256.HashData(content, hash);
        return new Digest(hash);
    }

    /// <exception cref="FormatException">The text is not 64 hexadecimal digits.</exception>
    public static Digest Parse(string text) =>
        text.Length == 2 * Size
            ? new Digest(Convert.FromHexString(text))
            : throw new FormatException("A digest has 64 hexadecimal digits.");

    public byte[] ToBytes() => MemoryMarshal.AsBytes<ulong>([first, second, third, fourth]).ToArray();

    public override string ToString() => Convert.ToHexStringLower(ToBytes());

    private sealed class Converter : JsonConverter<Digest>
    {
        public override Digest Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parse(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, Digest value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
