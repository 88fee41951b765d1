using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace IstPlatform.Testing;

/// <summary>Pins numbers bit for bit.</summary>
public static class Bits
{
    /// <summary>The first 16 hexadecimal digits of the SHA-256 of the numbers' bytes.</summary>
    public static string Digest(IEnumerable<double> values) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values.ToArray().AsSpan())))[..16];
}
