using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace IstPlatform.Server.Access;

/// <summary>The secrets of tokens and cookies.</summary>
internal static class Secrets
{
    public static string New() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    /// <summary>A secret has 256 random bits, so a fast hash is as hard to reverse as a slow one.</summary>
    public static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));
}
