using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics;

/// <summary>The Philox 4x32-10 generator of Salmon, Moraes, Dror and Shaw: a keyed one-to-one scrambling of a 128-bit counter.</summary>
internal static class Philox
{
    /// <summary>
    /// The four output words in pairs, the earlier word of each pair in its high half. The key's first word is its low half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (ulong First, ulong Second) Block(ulong key, uint word0, uint word1, uint word2, uint word3)
    {
        var key0 = (uint)key;
        var key1 = (uint)(key >> 32);
        for (var round = 0; round < 10; round++)
        {
            var product0 = 0xD2511F53UL * word0;
            var product1 = 0xCD9E8D57UL * word2;
            word0 = (uint)(product1 >> 32) ^ word1 ^ key0;
            word1 = (uint)product1;
            word2 = (uint)(product0 >> 32) ^ word3 ^ key1;
            word3 = (uint)product0;
            key0 += 0x9E3779B9;
            key1 += 0xBB67AE85;
        }

        return (((ulong)word0 << 32) | word1, ((ulong)word2 << 32) | word3);
    }
}
