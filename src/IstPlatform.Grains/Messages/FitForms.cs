using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Grains.Messages;

/// <summary>Fits on their way between silos. Each goes with every run of its trial, and is written and read only the first time.</summary>
internal static class FitForms
{
    private const long MostBytesInAGeneration = 16 << 20;

    private static readonly ConditionalWeakTable<Fit, byte[]> Written = [];
    private static readonly Lock Gate = new();
    private static Dictionary<Digest, Fit> newer = [];
    private static Dictionary<Digest, Fit> older = [];
    private static long newerBytes;

    public static byte[] ToBytes(Fit fit) => Written.GetValue(fit, static unwritten =>
    {
        var bytes = StoredFit.ToBytes(unwritten);
        Keep(Digest.Of(bytes), unwritten, bytes.Length);
        return bytes;
    });

    public static Fit FromBytes(byte[] bytes)
    {
        var hash = Digest.Of(bytes);
        lock (Gate)
        {
            if ((newer.GetValueOrDefault(hash) ?? older.GetValueOrDefault(hash)) is { } known)
            {
                return known;
            }
        }

        var fit = StoredFit.FromBytes(bytes);
        Written.Add(fit, bytes);
        Keep(hash, fit, bytes.Length);
        return fit;
    }

    private static void Keep(Digest hash, Fit fit, int size)
    {
        lock (Gate)
        {
            if (newerBytes > MostBytesInAGeneration)
            {
                (older, newer, newerBytes) = (newer, [], 0);
            }

            newer[hash] = fit;
            newerBytes += size;
        }
    }
}
